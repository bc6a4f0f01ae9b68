package cli

import (
	"fmt"
	"reflect"

	"github.com/alecthomas/kong"

	"fairmile/internal/model"
)

type grossMarginFlag struct {
	GrossMargin model.GrossMargin `placeholder:"PERCENT" help:"Your usual gross margin, for stops that have no cost of goods. The default is gross_margin."`
}

// grossMarginMapper reads and checks every flag that states a gross margin, so that each takes 25% as well as 25.
var grossMarginMapper = kong.TypeMapper(reflect.TypeFor[model.GrossMargin](), kong.MapperFunc(decodeGrossMargin))

func decodeGrossMargin(ctx *kong.DecodeContext, target reflect.Value) error {
	token, err := ctx.Scan.PopValue("percentage")
	if err != nil {
		return err
	}
	stated, err := model.ParseGrossMargin(fmt.Sprint(token.Value))
	target.SetFloat(float64(stated))
	return err
}

// printMarginCaveat says what the margins of some stops leave out or assume.
func (con *console) printMarginCaveat(e model.Earnings) {
	switch {
	case e.Drops == 0 || e.Kind() == model.AfterGoods:
	case e.Kind().CountsAllGoods():
		con.notef("%s", e.Caveat())
	default:
		con.notef("%s Import a cost_of_goods or gross_profit column, or state --gross-margin PERCENT.", e.Caveat())
	}
}
