// Fairmile tells a distributor what each customer costs to serve.
package main

import (
	"os"

	"fairmile/internal/api"
	"fairmile/internal/cli"
	"fairmile/internal/web"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr, api.Mount, web.Mount))
}
