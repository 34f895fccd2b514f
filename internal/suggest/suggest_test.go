package suggest

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"n", "tol", "max_iterations", "kappa", "periodic", "H-1", "L2", "inner_steps", "on_step", "colormap"}
	for typed, want := range map[string]string{
		"max_iteration": "max_iterations", "maxiter": "max_iterations", "iterations": "max_iterations",
		"kapa": "kappa", "kpapa": "kappa", "perodic": "periodic", "tolerance": "tol", "N": "n",
		"h1": "H-1", "H^-1": "H-1", "l2": "L2", "onStep": "on_step", "cmap": "colormap", "x": "", "banana": "", "": "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestHint(t *testing.T) {
	known := []string{"alpha", "beta"}
	for typed, want := range map[string]string{"alfa": ` (known: alpha, beta)`, "betta": `; did you mean "beta"?`} {
		if got := Hint(typed, known); got != want {
			t.Errorf("Hint(%q) = %q, want %q", typed, got, want)
		}
	}
	if got := Hint("a", nil); got != "" {
		t.Errorf("Hint without known names = %q", got)
	}
}
