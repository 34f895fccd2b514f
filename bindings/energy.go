package bindings

import "saddlelab/bindings/internal/api"

func energyModule() api.Module {
	return api.Module{Name: "energy", Title: "Energies", Classes: []*api.Class{symbolClass()}}
}
