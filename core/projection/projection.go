// Package projection holds the projections onto the subspaces that conserving metrics allow.
package projection

import "saddlelab/core/expr"

// Mass returns u - mean u, the paper's P, for a field or a symbol.
func Mass(u expr.Value) (expr.Value, error) {
	mean, err := expr.Mean(u)
	if err != nil {
		return nil, err
	}
	return expr.Apply(expr.Sub, u, mean)
}
