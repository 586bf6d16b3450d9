package main

import (
	"fmt"
	"html"
	"math"
	"os"
	"strings"
)

// headline is a job that the README shows, with speeds in MB/s.
type headline struct {
	job, peer    string
	ours, theirs float64
}

var headlines []headline

// noteHeadline takes the size of a text, datdict's time, and then those of the peers, which may be NaN.
func noteHeadline(job string, mb float64, times []float64, peers ...string) {
	h := headline{job: job, ours: mb / times[0]}
	for i, peer := range peers {
		if speed := mb / times[1+i]; speed > h.theirs {
			h.peer, h.theirs = peer, speed
		}
	}
	if h.peer != "" {
		headlines = append(headlines, h)
	}
}

func showHeadlines() {
	if len(headlines) == 0 {
		return
	}
	table("The headline figures", "Job", "datdict, MB/s", "Best peer", "Its MB/s")
	for _, h := range headlines {
		row("%s | %.0f | %s | %.0f", h.job, h.ours, h.peer, h.theirs)
	}
	if *chart != "" {
		check(os.WriteFile(*chart, []byte(drawHeadlines()), 0o666))
	}
}

// drawHeadlines returns a chart with two bars for each job, all to one scale.
func drawHeadlines() string {
	const width, margin, longest, barHeight, jobHeight = 640, 16, 440, 14, 62
	most := 0.0
	for _, h := range headlines {
		most = math.Max(most, math.Max(h.ours, h.theirs))
	}
	var svg strings.Builder
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12" fill="#222">`+"\n", width, margin+jobHeight*len(headlines))
	svg.WriteString(`<title>Speed beside the best peer, in MB/s</title>` + "\n" + `<rect width="100%" height="100%" fill="#fff"/>` + "\n")
	for i, h := range headlines {
		y := margin + jobHeight*i + 8
		fmt.Fprintf(&svg, `<text x="%d" y="%d" font-weight="bold">%s</text>`+"\n", margin, y, html.EscapeString(h.job))
		bar := func(y int, name, colour string, speed float64) {
			length := longest * speed / most
			fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%.0f" height="%d" fill="%s"/>`, margin, y, length, barHeight, colour)
			fmt.Fprintf(&svg, `<text x="%.0f" y="%d">%s, %.0f MB/s</text>`+"\n", margin+length+6, y+barHeight-3, html.EscapeString(name), speed)
		}
		bar(y+6, "datdict", "#1f6feb", h.ours)
		bar(y+8+barHeight, h.peer, "#aab1b9", h.theirs)
	}
	return svg.String() + "</svg>\n"
}
