package backup

import "testing"

func TestACommandLineGetsNoPasswordAndNothingOfPgx(t *testing.T) {
	for url, want := range map[string]string{
		"postgres://u:p%40ss@db:5432/f":                                      "postgres://u@db:5432/f",
		"postgres://u:p@ss@db/f?sslmode=verify-full&pool_max_conns=4":        "postgres://u@db/f?sslmode=verify-full",
		"postgresql://a:1,b:2/f?password=pass&user=me@corp":                  "postgresql://a:1,b:2/f?user=me@corp",
		"postgres://u@/f?host=%2Fa%20b&default_query_exec_mode=exec":         "postgres://u@/f?host=%2Fa%20b",
		`host=db password = 'a \' dbname=x' dbname='my db' pool_max_conns=4`: "host=db dbname='my db'",
		`password=a\ b user=u statement_cache_capacity=0`:                    "user=u",
	} {
		if got := forLibpq(url); got != want {
			t.Errorf("%s: got %s, want %s", url, got, want)
		}
	}
}
