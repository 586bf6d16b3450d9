package cliapp

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"
)

// completion returns a script that teaches shell the commands and flags of
// app, and completes file names elsewhere. The script never runs the program.
func completion(app *cli.App, shell string) (string, error) {
	switch shell {
	case "bash":
		return fmt.Sprintf(bashScript, app.Name, cases(app), commandNames(app)), nil
	case "zsh":
		return fmt.Sprintf(zshScript, app.Name, cases(app), commandNames(app)), nil
	case "fish":
		return fishScript(app), nil
	}
	return "", Usagef("--completion knows bash, zsh and fish, not %q", shell)
}

const bashScript = `_%[1]s() {
	local cur=${COMP_WORDS[COMP_CWORD]} flags
	case ${COMP_WORDS[1]} in
%[2]s	esac
	COMPREPLY=()
	if [[ $cur == -* ]]; then
		COMPREPLY=($(compgen -W "$flags" -- "$cur"))
	elif ((COMP_CWORD == 1)); then
		COMPREPLY=($(compgen -W '%[3]s' -- "$cur"))
	fi
}
complete -o default -F _%[1]s %[1]s
`

const zshScript = `#compdef %[1]s
_%[1]s() {
	local flags names='%[3]s'
	case $words[2] in
%[2]s	esac
	if [[ $PREFIX == -* ]]; then
		compadd -- ${=flags}
	elif [[ $CURRENT == 2 && -n $names ]]; then
		compadd -- ${=names}
	else
		_files
	fi
}
if [[ $funcstack[1] == _%[1]s ]]; then _%[1]s "$@"; else compdef _%[1]s %[1]s; fi
`

// cases returns the arms of a shell case statement that sets $flags.
func cases(app *cli.App) string {
	arm := func(pattern string, flags []cli.Flag) string {
		var names []string
		for _, o := range visibleOptions(flags) {
			names = append(names, o.spellings()...)
		}
		return fmt.Sprintf("\t%s) flags='%s' ;;\n", pattern, strings.Join(names, " "))
	}
	var arms string
	for _, cmd := range app.Commands {
		arms += arm(cmd.Name, cmd.Flags)
	}
	return arms + arm("*", app.Flags)
}

func commandNames(app *cli.App) string {
	var names []string
	for _, cmd := range app.Commands {
		names = append(names, cmd.Name)
	}
	return strings.Join(names, " ")
}

func fishScript(app *cli.App) string {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	var lines []string
	addFlags := func(start string, flags []cli.Flag) {
		for _, o := range visibleOptions(flags) {
			line := start
			for _, name := range o.names {
				if len(name) == 1 {
					line += " -s " + name
				} else {
					line += " -l " + name
				}
			}
			if o.needsValue {
				line += " -r"
			}
			lines = append(lines, fmt.Sprintf("%s -d '%s'\n", line, quote(o.usage)))
		}
	}
	start := "complete -c " + app.Name
	top := start
	if len(app.Commands) > 0 {
		top += " -n __fish_use_subcommand"
	}
	addFlags(top, app.Flags)
	for _, cmd := range app.Commands {
		lines = append(lines, fmt.Sprintf("%s -f -a %s -d '%s'\n", top, cmd.Name, quote(cmd.Usage)))
		addFlags(fmt.Sprintf("%s -n '__fish_seen_subcommand_from %s'", start, cmd.Name), cmd.Flags)
	}
	return strings.Join(lines, "")
}
