package main

import (
	"encoding/json"
	"os"

	"golang.org/x/term"
)

// printOut writes to stdout. Its error matters: a full disk must not look like success.
func printOut(text string) error {
	_, err := os.Stdout.WriteString(text)
	return err
}

func printJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// emphasise makes a verdict bold green or yellow, on a terminal that wants colour.
func emphasise(text string, good bool) string {
	kind := os.Getenv("TERM")
	if kind == "" || kind == "dumb" || os.Getenv("NO_COLOR") != "" || !term.IsTerminal(int(os.Stdout.Fd())) {
		return text
	}
	const green, yellow, plain = "\x1b[1;32m", "\x1b[1;33m", "\x1b[0m"
	if good {
		return green + text + plain
	}
	return yellow + text + plain
}
