package cli

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"time"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/customers"
)

type customersCmd struct {
	List    customersListCmd    `cmd:"" default:"1" help:"List customers."`
	Twins   customersTwinsCmd   `cmd:"" help:"List the customers that are likely to be one."`
	Dismiss customersDismissCmd `cmd:"" help:"Say that two likely twins are different customers."`
	Merge   customersMergeCmd   `cmd:"" help:"Read one customer as another from now on, in every week."`
	Unmerge customersUnmergeCmd `cmd:"" help:"Undo a merge."`
	Merges  customersMergesCmd  `cmd:"" help:"List the merges in force."`
	Rename  customersRenameCmd  `cmd:"" help:"Give a customer a name, which no import will replace."`
}

type customersListCmd struct{}

func (*customersListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.Customers(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type customersTwinsCmd struct {
	Merge     bool `xor:"which" help:"Merge every pair that the list has."`
	Dismissed bool `xor:"which" help:"List the pairs that were dismissed."`
}

func (c *customersTwinsCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	twins, err := customers.Twins(ctx, uses.Store, customers.TwinsQuery{Dismissed: c.Dismissed})
	if err != nil {
		return err
	}
	switch {
	case c.Dismissed:
	case len(twins) == 0:
		con.infof("No two customers look like one.")
	case c.Merge:
		merged, err := uses.Merger.Merge(ctx, customers.PairsOf(twins)...)
		if err != nil {
			return err
		}
		con.infof("Merged %s. To undo one: fairmile customers unmerge FROM", model.Counted(len(merged), "pair"))
		return printList(con, merged)
	default:
		con.infof("To merge a pair: %s", mergeCommand(twins[0]))
		con.infof("To merge all of them: fairmile customers twins --merge")
	}
	return printList(con, twins)
}

// printTwinsRemedy says what to do about the twins that an import's notices have named.
func (con *console) printTwinsRemedy(twins []customers.Twin, dryRun bool) {
	when := "To"
	if dryRun {
		when = "Once it is imported, to"
	}
	switch {
	case len(twins) == 1:
		con.infof("%s merge the likely twins: %s", when, mergeCommand(twins[0]))
	case len(twins) > 1:
		con.infof("%s see and merge the %d pairs of likely twins: fairmile customers twins", when, len(twins))
	}
}

// noteTwinsOf says if part of a customer's history may be under another id.
func (con *console) noteTwinsOf(ctx context.Context, uses app.Uses, customer string) error {
	twins, err := customers.Twins(ctx, uses.Store, customers.TwinsQuery{Of: []string{customer}})
	for _, twin := range twins {
		con.notef("%q and %q may be one customer, whose history is split; if so: %s",
			model.Label(twin.From, twin.FromName), model.Label(twin.Into, twin.IntoName), mergeCommand(twin))
	}
	return err
}

func mergeCommand(twin customers.Twin) string { return customersCommand("merge", twin.From, twin.Into) }

var plainWord = regexp.MustCompile(`^[\pL\pN_.,:/@%+-]+$`)

// customersCommand writes a command so that it can be pasted into a shell, whatever the ids hold.
func customersCommand(verb string, ids ...string) string {
	var arguments []string
	separator := ""
	for _, id := range ids {
		if strings.HasPrefix(id, "-") {
			separator = " --"
		}
		if !plainWord.MatchString(id) {
			id = "'" + strings.ReplaceAll(id, "'", `'\''`) + "'"
		}
		arguments = append(arguments, id)
	}
	return "fairmile customers " + verb + separator + " " + strings.Join(arguments, " ")
}

type customersDismissCmd struct {
	One   string `arg:"" help:"A customer's id or name."`
	Other string `arg:"" help:"The one that it looks like."`
}

func (c *customersDismissCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	pairs, err := uses.Merger.Dismiss(ctx, store.MergePair{From: c.One, Into: c.Other})
	if err != nil {
		return err
	}
	con.infof("%q and %q won't be pointed out again. They can still be merged.", pairs[0].From, pairs[0].Into)
	return printItem(con, pairs[0])
}

type customersMergeCmd struct {
	From string `arg:"" help:"The id or name of the customer to merge away."`
	Into string `arg:"" help:"The id or name of the customer to keep."`
}

func (c *customersMergeCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	merges, err := uses.Merger.Merge(ctx, store.MergePair{From: c.From, Into: c.Into})
	if err != nil {
		return err
	}
	merged := merges[0]
	whole := model.Label(merged.Customer, merged.CustomerName)
	if merged.Changed {
		con.infof("%q is now read as %s, in every week. To undo it: %s", merged.From, whole, customersCommand("unmerge", merged.From))
	} else {
		con.infof("Nothing changed: %q is read as %s already.", merged.From, whole)
	}
	return printItem(con, merged)
}

type customersUnmergeCmd struct {
	From []string `arg:"" sep:"none" help:"The id or name of each customer that was merged away."`
}

func (c *customersUnmergeCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	undone, err := uses.Merger.Unmerge(ctx, c.From...)
	if err != nil {
		return err
	}
	for _, merge := range undone {
		con.infof("%q is a customer of its own again.", merge.From)
	}
	return printList(con, undone)
}

type customersMergesCmd struct{ knownOnFlag }

func (c *customersMergesCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	page, err := uses.Store.WithMergesAt(knownAt).Merges(ctx, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type customersRenameCmd struct {
	Customer string `arg:"" help:"The customer's id, or its name so far."`
	Name     string `arg:"" help:"What to call it. With an empty name, the next file may give one."`
}

func (c *customersRenameCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	customer, err := uses.Merger.Rename(ctx, c.Customer, c.Name)
	if err != nil {
		return err
	}
	return printItem(con, customer)
}

// findCustomer finds the whole customer that a flag names, as known at a moment, and says so if it has merges.
// An empty flag gives no customer.
func (con *console) findCustomer(ctx context.Context, uses app.Uses, typed string, knownAt time.Time) (store.Whose, error) {
	if typed == "" {
		return store.Whose{}, nil
	}
	whole, err := uses.Store.WithMergesAt(knownAt).FindCustomer(ctx, typed)
	if err != nil {
		return store.Whose{}, err
	}
	whose := whole.Whose(typed)
	if whose.Note != "" {
		con.notef("%s", whose.Note)
	}
	return whose, nil
}

// findCustomerFilter is findCustomer for a flag that only narrows a list, which an unknown customer leaves empty.
func (con *console) findCustomerFilter(ctx context.Context, uses app.Uses, typed string, knownAt time.Time) (store.Whose, error) {
	whose, err := con.findCustomer(ctx, uses, typed, knownAt)
	if errors.Is(err, model.ErrNotFound) {
		con.notef("%v", err)
		return store.Whose{Customer: typed}, nil
	}
	return whose, err
}
