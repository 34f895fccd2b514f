package bindings

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// page is a Markdown file, named from the top of the repository.
type page struct{ name, text string }

func readPage(t *testing.T, name string) page {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", name))
	if err != nil {
		t.Fatal(err)
	}
	return page{name, strings.ReplaceAll(string(text), "\r\n", "\n")}
}

// captures returns the first group of each match.
func (p page) captures(pattern string) (found []string) {
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(p.text, -1) {
		found = append(found, match[1])
	}
	return found
}

func (p page) blocks(language string) []string {
	return p.captures("(?s)```" + language + "\n(.*?)```")
}

// run runs snippets as one script, which must not warn and must write the given number of files.
// It returns what was printed.
func (p page) run(t *testing.T, snippets []string, files int) string {
	t.Helper()
	s := newSession(t)
	if _, err := s.RunString(strings.Join(snippets, ""), p.name); err != nil {
		t.Fatal(err)
	}
	if s.stderr.Len() > 0 {
		t.Errorf("wrote to standard error: %s", &s.stderr)
	}
	if written, _ := os.ReadDir("."); len(written) != files {
		t.Errorf("wrote %v, want %d files", written, files)
	}
	return s.stdout.String()
}

func TestSnippetsRun(t *testing.T) {
	for name, files := range map[string]int{"energies.md": 0, "figures.md": 6, "files.md": 2, "sweeps.md": 0} {
		t.Run(name, func(t *testing.T) {
			p := readPage(t, "docs/"+name)
			p.run(t, p.blocks("lua"), files)
		})
	}
}

func TestTutorialPrintsWhatItShows(t *testing.T) {
	p := readPage(t, "docs/tutorial.md")
	varying := regexp.MustCompile(`residual \S+ \d+ cycles?`) // with the processor's round-off
	got, want := p.run(t, p.blocks("lua"), 4), strings.Join(p.blocks("text"), "")
	if varying.ReplaceAllString(got, "") != varying.ReplaceAllString(want, "") {
		t.Errorf("printed\n%s\nbut the page shows\n%s", got, want)
	}
}

func TestReadmePrintsWhatItShows(t *testing.T) {
	p := readPage(t, "README.md")
	shown := p.captures(`(?m)^print\(.*-- (.+?)(?:\.\.\.|residual.*)?$`)
	if got := p.run(t, p.blocks("lua")[:1], 1); len(shown) == 0 || !strings.HasPrefix(got, shown[0]) {
		t.Errorf("printed %q, but the page shows %q", got, shown)
	}
}

func TestGalleryShowsEveryExample(t *testing.T) {
	p := readPage(t, "docs/gallery.md")
	for _, path := range absoluteGlob(t, "../scripts/examples/*.lua") {
		if name := strings.TrimSuffix(filepath.Base(path), ".lua"); !strings.Contains(p.text, "(images/"+name+".png)") {
			t.Errorf("%s is missing: add it, and run scripts/pictures", name)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	names := []string{"README.md"}
	for _, path := range absoluteGlob(t, "../docs/*.md") {
		names = append(names, "docs/"+filepath.Base(path))
	}
	for _, name := range names {
		for _, link := range readPage(t, name).captures(`(?:\]\(|src=")([\w./#-]+)[)"]`) {
			file, anchor, _ := strings.Cut(link, "#")
			target := name
			if file != "" {
				target = filepath.Join(filepath.Dir(name), file)
			}
			if _, err := os.Stat(filepath.Join("..", target)); err != nil {
				t.Errorf("%s: %v", name, err)
			} else if anchor != "" && !readPage(t, target).hasAnchor(anchor) {
				t.Errorf("%s: %s leads to no heading", name, link)
			}
		}
	}
}

// hasAnchor names headings as GitHub does.
func (p page) hasAnchor(anchor string) bool {
	punctuation := regexp.MustCompile(`[^\pL\pN_ -]`)
	for _, heading := range p.captures(`(?m)^#+ (.*)$`) {
		if strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading), ""), " ", "-") == anchor {
			return true
		}
	}
	return false
}
