package naive

import (
	"encoding/csv"
	"encoding/json"
	"strconv"
	"strings"
)

// JSONFields returns a member of each line, by Go's own reader: "" where there is none.
func JSONFields(text string, path ...string) (fields []string, _ error) {
	for line := range strings.Lines(text) {
		var value any
		if err := json.Unmarshal([]byte(line), &value); err != nil {
			return nil, err
		}
		for _, name := range path {
			object, _ := value.(map[string]any)
			value = object[name]
		}
		field, _ := value.(string)
		fields = append(fields, field)
	}
	return fields, nil
}

// JSONStrings returns the strings that a path leads to in a decoded value, by their JSON Pointers.
// In the path, "*" is every member or item. Names hold no slash or tilde.
func JSONStrings(value any, path ...string) map[string]string {
	found := map[string]string{}
	if text, isString := value.(string); len(path) == 0 {
		if isString {
			found[""] = text
		}
		return found
	}
	inner, _ := value.(map[string]any)
	if items, ok := value.([]any); ok {
		inner = map[string]any{}
		for i, item := range items {
			inner[strconv.Itoa(i)] = item
		}
	}
	for name, member := range inner {
		if path[0] == name || path[0] == "*" {
			for pointer, text := range JSONStrings(member, path[1:]...) {
				found["/"+name+pointer] = text
			}
		}
	}
	return found
}

// CSVFields returns a column, from 1, of each row, by Go's own reader: "" where there is none.
func CSVFields(text string, delimiter rune, column int) (fields []string, _ error) {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord = delimiter, -1
	rows, err := r.ReadAll()
	for _, row := range rows {
		fields = append(fields, append(row, make([]string, column)...)[column-1])
	}
	return fields, err
}

// Around returns, for each line, 's' if grep selects it, 'c' if it is context, and '-' if neither.
// most is how many of the wanted lines are selected, or 0 for all.
func Around(wanted []bool, before, after, most int) []byte {
	kinds, selected := []byte(strings.Repeat("-", len(wanted))), 0
	for i := range wanted {
		if !wanted[i] || most > 0 && selected == most {
			continue
		}
		for j := range kinds {
			if i-before <= j && j <= i+after && kinds[j] == '-' {
				kinds[j] = 'c'
			}
		}
		kinds[i], selected = 's', selected+1
	}
	return kinds
}
