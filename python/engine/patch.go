package main

import (
	"bytes"

	"github.com/datdict/datdict/builder"
	"github.com/datdict/datdict/patch"
)

func digest(c *call, r *reply) error {
	sum, err := patch.Digest(c.target().dict)
	r.str(sum)
	return err
}

// diff takes the new dictionary as the second one, and gives the patch.
func diff(c *call, r *reply) error {
	var text bytes.Buffer
	_, err := patch.Diff(&text, c.target().dict, c.scanOptions().Also)
	appendText(r, tagStr, text.Bytes())
	return err
}

// applyPatch starts a step. It takes the old dictionary as the second one; a path, the temporary
// directory, the builder's other options as JSON, and a patch; and whether to force.
func applyPatch(c *call, _ *reply) error {
	j, old, texts, force := c.target().job, c.scanOptions().Also, c.allTexts(), c.allNumbers()[0] != 0
	path, text := texts[0].clone(), bytes.NewReader(bytes.Clone(texts[3].bytes()))
	o := builder.Options{TempDir: texts[1].clone(), Warn: j.warn}
	if err := decode(texts[2].bytes(), &o); err != nil {
		return err
	}
	return j.start(func() error {
		if err := checkOutput(path, force); err != nil {
			return err
		}
		stats, err := patch.Apply(j.ctx, old, path, o, text)
		j.words = stats.Words
		return err
	})
}
