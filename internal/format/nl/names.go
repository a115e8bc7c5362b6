package nl

import (
	"strings"
	"unicode/utf8"
)

// readNames returns the first count lines of a companion file, which may have
// spare lines after them. A file that does not fit is left over from another
// model, and its names would mislead.
func (r *reader) readNames(companion Companion, extension string, count, spare int) []string {
	data, err := companion(extension)
	if err != nil {
		r.warn("the names in the %s file are not used: %v", extension, err)
		return nil
	}
	if data == nil || count == 0 {
		return nil
	}
	text := strings.TrimRight(strings.TrimPrefix(string(data), byteOrderMark), "\r\n")
	if lines := strings.Count(text, "\n") + min(len(text), 1); lines < count || lines > count+spare {
		r.warn("the names in the %s file are not used: it has %d, but the model needs %d", extension, lines, count)
		return nil
	}
	names := strings.Split(text, "\n")[:count]
	for i, name := range names {
		names[i] = asUTF8(strings.TrimSuffix(name, "\r"))
	}
	return names
}

// asUTF8 reads as Latin-1 what is not UTF-8.
func asUTF8(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	letters := make([]rune, len(name))
	for k := range letters {
		letters[k] = rune(name[k])
	}
	return string(letters)
}
