package patch

import "github.com/datdict/datdict/loader"

// The lines of a patch that are not about an entry start with these.
const (
	firstLine = "datdict patch 1"
	lineFrom  = "from"
	lineTo    = "to"
	lineSet   = "set"
	lineMeta  = "meta"
	lineEnd   = "end"
)

// traits are what a patch carries and the digest leaves out.
type traits struct {
	weights, wildcards, exactCapitals bool
	meta                              map[string]string
}

func traitsOf(info loader.Info) traits {
	if info.Meta == nil {
		info.Meta = map[string]string{}
	}
	return traits{info.HasWeights, info.Wildcards, info.ExactCapitals, info.Meta}
}

// settings gives each switch by the name that a patch and datq info have for it.
func (t *traits) settings() map[string]*bool {
	return map[string]*bool{"weights": &t.weights, "wildcards": &t.wildcards, "exact-capitals": &t.exactCapitals}
}

var yesOrNo = map[bool]string{true: "yes", false: "no"}
