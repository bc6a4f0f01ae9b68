package backup

import (
	"regexp"
	"slices"
)

// entry is a line of what pg_restore --list prints, such as "3412; 0 16410 TABLE DATA public stops fairmile".
type entry struct {
	id   string
	kind string
	// object is the rest of the line after the schema: the object's name and its owner.
	object string
}

// markerTable matches the entry of a table that every Fairmile database has, and that other programs are unlikely to.
var markerTable = regexp.MustCompile(`(?m)^\d+; 1259 \d+ TABLE (.+) coalition_cache `)

// fairmileNamespaces lists the Postgres schemas that hold Fairmile's tables, according to a table of contents.
func fairmileNamespaces(contents string) []string {
	var namespaces []string
	for _, match := range markerTable.FindAllStringSubmatch(contents, -1) {
		namespaces = append(namespaces, match[1])
	}
	return namespaces
}

// definitionKinds has, for each kind of entry that holds data, the kind that creates the object for it.
var definitionKinds = map[string]string{"TABLE DATA": "TABLE", "SEQUENCE SET": "SEQUENCE"}

// entriesIn lists the entries of one Postgres schema. It leaves out data for an object that
// no entry creates, since that belongs to an extension, as spatial_ref_sys does to PostGIS.
func entriesIn(contents, namespace string) []entry {
	line := regexp.MustCompile(`(?m)^(\d+); \d+ \d+ ([A-Z ]+) ` + regexp.QuoteMeta(namespace) + ` (.+)$`)
	var all []entry
	for _, match := range line.FindAllStringSubmatch(contents, -1) {
		all = append(all, entry{id: match[1], kind: match[2], object: match[3]})
	}

	var entries []entry
	for _, e := range all {
		definitionKind, isData := definitionKinds[e.kind]
		defines := func(other entry) bool { return other.kind == definitionKind && other.object == e.object }
		if !isData || slices.ContainsFunc(all, defines) {
			entries = append(entries, e)
		}
	}
	return entries
}
