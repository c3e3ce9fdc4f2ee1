package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"
)

const variableAnnotation = "environment"

// Env makes a flag fall back on an environment variable. The help names the
// variable but never shows its value, which may hold a password.
func Env(flags *pflag.FlagSet, name, variable string) {
	flag := flags.Lookup(name)
	flag.Usage += " [$" + variable + "]"
	_ = flags.SetAnnotation(name, variableAnnotation, []string{variable}) // the flag exists
}

// Settings is Env with the usual names: --time-limit falls back on LPSCREEN_TIME_LIMIT.
func Settings(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		Env(flags, name, "LPSCREEN_"+strings.ToUpper(strings.ReplaceAll(name, "-", "_")))
	}
}

func readEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		for _, variable := range flag.Annotations[variableAnnotation] {
			if value := os.Getenv(variable); value != "" && !flag.Changed && err == nil {
				if err = flags.Set(flag.Name, value); err != nil {
					err = fmt.Errorf("%s: %w", variable, err)
				}
			}
		}
	})
	return err
}
