package e2e_test

import (
	"strings"
	"testing"
	"time"

	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

func TestASplitCustomerIsMergedOnTheRecord(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t)
	importMistake := func(name string) result { return u.run("import", refdata.Path(t, "mistakes/"+name+".xlsx")) }
	history := func(flags, customer string) (store.SubjectHistory, result) {
		r := u.run("history --format json "+flags+" --customer", customer)
		return decode[store.SubjectHistory](t, r.stdout), r
	}
	u.run(unitRates)
	importMistake("three-weeks")
	importMistake("week-50-other-spellings").says(`"GREENWAY FOODS" and "Greenway Foods" may be one customer`, "fairmile customers twins")
	importMistake("week-51-customer-numbers").says(`"Bath Deli (C2003)"`, "23 pairs")
	u.run("run --changed")
	u.run("close --week 2026-W50")
	runs := u.run("runs --format json").stdout
	split := u.run("export --week 2026-W50").stdout
	beforeMerging := "--as-known-on " + time.Now().Format(time.RFC3339Nano)

	u.run("history --customer C1001").says("whose history is split", "fairmile customers merge 'GREENWAY FOODS' C1001")

	// What the list says to type must work when it is pasted into a shell.
	_, command, _ := strings.Cut(u.run("customers twins").stderr, "To merge a pair: ")
	command, _, _ = strings.Cut(command, "\n")
	contains(t, u.shell(command), "C2003")
	u.run("customers twins --merge").says("Merged 22 pairs")
	u.refuses("customers merge C1001 C1001", "into itself")
	u.refuses("customers merge C1001 Nobody", `no customer "Nobody"`)
	u.refuses("customers unmerge C1001", "is merged into it")

	whole, said := history("", "GREENWAY FOODS")
	said.says(`"GREENWAY FOODS" is merged into Greenway Foods (C1001)`)
	then, _ := history(beforeMerging, "GREENWAY FOODS")
	if len(whole.Items) != 5 || whole.Customer != "C1001" || len(then.Items) != 1 || then.Note != "" {
		t.Errorf("got %+v, and before merging %+v", whole, then)
	}
	u.run("export --week 2026-W50 --format table --customer C1001").prints("customer  customer_name", "C1001     Greenway Foods")
	u.run("allocate", refdata.Path(t, "mistakes/week-51-customer-numbers.xlsx")).prints("C1001     Greenway Foods")
	if u.run("export --week 2026-W50 "+beforeMerging).stdout != split || u.run("runs --format json").stdout != runs {
		t.Error("merging changed a run, or what was known before")
	}
	u.run("verify").says("intact")

	u.run("customers unmerge", "GREENWAY FOODS").says("its own again")
	if rest, _ := history("", "C1001"); len(rest.Items) != 4 {
		t.Errorf("after unmerging: %+v", rest)
	}
	u.run("events").prints("customer.merged", "customer.unmerged")
	u.run("verify --digests-only").says("intact")

	fixture.Join(t, u.database).Tamper(`
		UPDATE customer_merges SET merged_into = 'C1002' WHERE id = 1;
		DELETE FROM customer_merges WHERE id = 2;
		UPDATE customer_merges SET undone_at = NULL, undone_by = NULL WHERE customer = 'GREENWAY FOODS';
		INSERT INTO customer_merges (customer, merged_into, created_by, created_at) VALUES ('C2003', 'C2004', 'nobody', now())`)
	tampered := u.try("verify --digests-only")
	contains(t, tampered.stdout+tampered.stderr,
		"customer.merged 1 was changed", "customer.merged 2 was removed", "customer.merged 24 has no event", "customer.unmerged")
	if tampered.state.Success() {
		t.Error("verify passed")
	}
}
