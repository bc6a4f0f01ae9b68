package backup

import (
	"slices"
	"testing"
)

func TestACommandLineGetsNoPasswordAndNothingOfPgx(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://u:p%40ss@db:5432/f":                                             "postgres://u@db:5432/f",
		"postgres://u:p@ss@db/f?sslmode=verify-full&pool_max_conns=4":               "postgres://u@db/f?sslmode=verify-full",
		"postgresql://a:1,b:2/f?password=pass&user=me@corp":                         "postgresql://a:1,b:2/f?user=me@corp",
		"postgres://u@/f?host=%2Fa%20b&default_query_exec_mode=exec":                "postgres://u@/f?host=%2Fa%20b",
		`host=db password = 'a \' dbname=x' dbname='my db' pool_max_conns=4`:        "host=db dbname='my db'",
		`password=a\ b user=u statement_cache_capacity=0`:                           "user=u",
		"postgres://db/f?search_path=a,b&ssl=true&statement_timeout=5&TimeZone=UTC": "postgres://db/f?ssl=true",
		"postgres://db?database=f&pass%77ord=x&options=-c%20role%3Dr&krbspn=x":      "postgres://db?dbname=f&options=-c%20role%3Dr",
		`app.user=x database=f search_path='a, b' sslmode=require`:                  "dbname=f sslmode=require",
	} {
		if got, _ := forLibpq(url); got != want {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
}

func TestParametersOfALaterLibpqBecomeVariables(t *testing.T) {
	want := []string{"PGSERVICEFILE=/a b/it's", "PGREQUIREAUTH=scram-sha-256"}
	for url, kept := range map[string]string{
		"postgres://?service=s&servicefile=%2Fa%20b/it's&require_auth=scram-sha-256": "postgres://?service=s",
		`service=s servicefile='/a b/it\'s' require_auth=scram-sha-256`:              "service=s",
	} {
		if got, env := forLibpq(url); got != kept || !slices.Equal(env, want) {
			t.Errorf("%s: got %s and %q", url, got, env)
		}
	}
}
