package backup

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
)

// libpqKeywords are the parameters that both pgx and every libpq from version 14 take as their own.
// libpq refuses any that it doesn't know, whereas pgx sends those to the server as settings.
var libpqKeywords = []string{
	"host", "port", "dbname", "user", "passfile", "service", "options", "application_name",
	"connect_timeout", "target_session_attrs", "channel_binding", "krbsrvname",
	"ssl", "sslmode", "sslcert", "sslkey", "sslpassword", "sslrootcert", "sslsni",
}

// libpqVariables has the variable for each parameter that only a later libpq takes in a
// connection string. An earlier one ignores the variable, where it would refuse the parameter.
var libpqVariables = map[string]string{
	"servicefile":          "PGSERVICEFILE",
	"sslcertmode":          "PGSSLCERTMODE",
	"sslnegotiation":       "PGSSLNEGOTIATION",
	"require_auth":         "PGREQUIREAUTH",
	"min_protocol_version": "PGMINPROTOCOLVERSION",
	"max_protocol_version": "PGMAXPROTOCOLVERSION",
}

// parameter is one key and value of a connection string.
type parameter struct {
	key, value string
	// written is the value with its quotes and escapes.
	written string
}

var urlPassword = regexp.MustCompile(`^(\w+://[^:/?]*):[^/?]*@`)

// forLibpq rewrites a connection string of pgx, in either of its forms, as one for a command line and some variables.
// It leaves out the password, which anyone could read in a list of processes.
func forLibpq(connString string) (rewritten string, env []string) {
	if !strings.HasPrefix(connString, "postgres://") && !strings.HasPrefix(connString, "postgresql://") {
		kept, env := splitParameters(keywordParameters(connString))
		return strings.Join(kept, " "), env
	}
	withoutPassword := urlPassword.ReplaceAllString(connString, "$1@")
	address, query, _ := strings.Cut(withoutPassword, "?")
	kept, env := splitParameters(queryParameters(query))
	rewritten = address + "?" + strings.Join(kept, "&")
	return strings.TrimSuffix(rewritten, "?"), env
}

// splitParameters says which parameters stay in the string and which become variables. The rest are dropped.
func splitParameters(parameters []parameter) (kept, env []string) {
	for _, p := range parameters {
		switch {
		case p.key == "database": // pgx takes this for dbname too.
			kept = append(kept, "dbname="+p.written)
		case slices.Contains(libpqKeywords, p.key):
			kept = append(kept, p.key+"="+p.written)
		case libpqVariables[p.key] != "":
			env = append(env, libpqVariables[p.key]+"="+p.value)
		}
	}
	return kept, env
}

func queryParameters(query string) []parameter {
	decode := func(text string) string {
		// pgx has accepted the string, so its escapes are well formed.
		decoded, _ := url.PathUnescape(strings.TrimSpace(text))
		return decoded
	}
	var parameters []parameter
	for pair := range strings.SplitSeq(query, "&") {
		key, value, _ := strings.Cut(pair, "=")
		parameters = append(parameters, parameter{key: decode(key), value: decode(value), written: value})
	}
	return parameters
}

var (
	// keywordPair captures a key, its value as written, and the inside of that value if it is in quotes.
	keywordPair = regexp.MustCompile(`([^\s=]+)\s*=\s*('((?:[^'\\]|\\.)*)'|(?:[^\s\\]|\\.)*)`)
	escaped     = regexp.MustCompile(`\\(.)`)
)

func keywordParameters(connString string) []parameter {
	var parameters []parameter
	for _, match := range keywordPair.FindAllStringSubmatch(connString, -1) {
		written := match[2]
		value := written
		if strings.HasPrefix(written, "'") {
			value = match[3]
		}
		value = escaped.ReplaceAllString(value, "$1")
		parameters = append(parameters, parameter{key: match[1], value: value, written: written})
	}
	return parameters
}
