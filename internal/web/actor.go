package web

import (
	"regexp"
	"strings"
)

var tokenActor = regexp.MustCompile(`(?s)^token:(.*)#\d+$`)

// actorName says who did something, where the record has "token:anna#3", "user:root" or "schedule".
func actorName(actor string) string {
	if match := tokenActor.FindStringSubmatch(actor); match != nil {
		return match[1]
	}
	if user, found := strings.CutPrefix(actor, "user:"); found {
		return user + ", on the server"
	}
	if actor == "schedule" {
		return "the schedule"
	}
	return actor
}
