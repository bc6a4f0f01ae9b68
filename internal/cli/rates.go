package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/shopspring/decimal"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/whatif"
)

// rate is a flag's decimal, with an error that a person can act on.
type rate decimal.NullDecimal

func (r *rate) UnmarshalText(text []byte) error {
	value, err := decimal.NewFromString(string(text))
	if err != nil {
		return fmt.Errorf("%q is not a number; write it as 1.20", text)
	}
	*r = rate{Decimal: value, Valid: true}
	return nil
}

func (r rate) optional() *decimal.Decimal { return model.Optional(decimal.NullDecimal(r)) }

// rateFlags price a route. Those left out are 0.
type rateFlags struct {
	PerKm    rate `placeholder:"1.20" help:"The cost of a km."`
	PerHour  rate `placeholder:"0" help:"The cost of an hour, driving or at a stop."`
	PerRoute rate `placeholder:"50" help:"The cost of sending a vehicle out."`
	PerStop  rate `placeholder:"2" help:"The cost of a stop."`
}

func (f rateFlags) given() bool {
	return f.PerKm.Valid || f.PerHour.Valid || f.PerRoute.Valid || f.PerStop.Valid
}

// moneyFlags price a file's routes without a database.
type moneyFlags struct {
	Currency string    `placeholder:"EUR" group:"Money, which is optional" help:"An ISO 4217 code."`
	Rates    rateFlags `embed:"" group:"Money, which is optional"`
}

// card is the zero card if no rate is given.
func (f moneyFlags) card() (model.RateCard, error) {
	if f.Rates.given() != (f.Currency != "") {
		return model.RateCard{}, errors.New("money needs both --currency and a rate, such as --per-km")
	}
	if !f.Rates.given() {
		return model.RateCard{}, nil
	}
	return f.Rates.inCurrency(f.Currency).Card()
}

func (f rateFlags) inCurrency(currency string) store.Rates {
	return store.Rates{
		Currency: currency,
		PerKm:    f.PerKm.Decimal,
		PerHour:  f.PerHour.Decimal,
		PerRoute: f.PerRoute.Decimal,
		PerStop:  f.PerStop.Decimal,
	}
}

// change is the rates that were given, for a what-if that keeps the others.
func (f rateFlags) change() whatif.RateChange {
	return whatif.RateChange{
		PerKm:    f.PerKm.optional(),
		PerHour:  f.PerHour.optional(),
		PerRoute: f.PerRoute.optional(),
		PerStop:  f.PerStop.optional(),
	}
}

type ratesCmd struct {
	List     ratesListCmd     `cmd:"" default:"withargs" help:"List the rate cards in force."`
	Set      ratesSetCmd      `cmd:"" help:"Set the rates from a date on. Rates left out are 0."`
	Withdraw ratesWithdrawCmd `cmd:"" help:"Take a card out of force. Runs that used it keep it."`
}

type ratesSetCmd struct {
	From     model.Date `required:"" placeholder:"DATE" help:"The first date that the card prices."`
	Currency string     `required:"" placeholder:"EUR" help:"An ISO 4217 code."`
	rateFlags
	CO2ePerKm rate   `name:"co2e-per-km" placeholder:"KG" help:"The emissions of a km, in kg CO2e."`
	Vehicle   string `placeholder:"CLASS" help:"Price only routes of this vehicle class."`
}

func (c *ratesSetCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	rates := c.inCurrency(c.Currency)
	rates.From = c.From
	rates.Vehicle = c.Vehicle
	rates.CO2ePerKm = c.CO2ePerKm.optional()
	saved, err := uses.Rates.Set(ctx, rates)
	if err != nil {
		return err
	}
	con.printWarnings(saved.Warnings)
	printErr := printItem(con, saved)
	return errors.Join(printErr, noteOutdatedWeeks(ctx, con, uses))
}

type ratesListCmd struct {
	Retired bool `help:"Include the cards that were replaced or withdrawn."`
}

func (c *ratesListCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	page, err := uses.Store.RateCards(ctx, c.Retired, store.Paging{})
	if err != nil {
		return err
	}
	return printList(con, page.Items)
}

type ratesWithdrawCmd struct {
	ID int64 `arg:"" help:"The card's id."`
}

func (c *ratesWithdrawCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	card, err := uses.Rates.Withdraw(ctx, c.ID)
	if err != nil {
		return err
	}
	printErr := printItem(con, card)
	return errors.Join(printErr, noteOutdatedWeeks(ctx, con, uses))
}
