"""Checks the files that saddlelab wrote in the working folder, then writes NumPy's own."""
import numpy as np

ramp = np.arange(24.0).reshape(2, 3, 4)

assert np.array_equal(np.load("ours.npy"), ramp)
np.save("again.npy", ramp)
assert open("again.npy", "rb").read() == open("ours.npy", "rb").read()
assert np.array_equal(np.loadtxt("matrix.csv", delimiter=","), np.arange(6).reshape(2, 3))
assert np.array_equal(np.loadtxt("columns.txt")[13], [0.5, 0, 0.125, 13])

result = np.load("result.npz")
assert result["format_version"] == 1 and result["status"] == "converged" and result["converged"]
assert result["index"].dtype == np.int64 and result["energy"] == 0.1
assert np.array_equal(result["fields"][1], ramp.ravel()[:6].reshape(3, 2) + 0.5)
assert result["modes"].shape == (2, 2, 3, 2) and result["modes"][1, 1, 0, 0] == -20
assert list(result["history/residual"]) == [1, 1e-13] and result["notes/1"] == "∇φ"
assert list(result["grid/x"]) == [-0.75, -0.25, 0.25] and result["grid/bc"] == "dirichlet,periodic"
np.savez_compressed("repacked.npz", **result)
np.savez("future.npz", **{**result, "format_version": 2})

for code in ["f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"]:
    for endian, mark in [("little", "<"), ("big", ">")]:
        np.save(f"ramp-{code}-{endian}-C.npy", ramp.astype(mark + code))
        np.save(f"ramp-{code}-{endian}-F.npy", ramp.astype(mark + code, order="F"))
for version in (2, 3):
    with open(f"ramp-version{version}.npy", "wb") as file:
        np.lib.format.write_array(file, ramp, version=(version, 0))
np.savez("ramp-stored.npz", ramp)
np.savez_compressed("ramp-compressed.npz", u=np.asfortranarray(ramp))
axes = np.meshgrid(np.arange(2) / 2, np.arange(3) / 4, np.arange(4) / 8, indexing="ij")
np.savetxt("ramp-columns.dat", np.column_stack([a.ravel("F") for a in (*axes, ramp)]), header="x y z u")

np.savez("two.npz", u=-ramp, v=ramp)
np.save("half.npy", np.array([-1.5, 2.0**-24, 65504, np.inf], dtype="f2"))
np.save("mask.npy", np.array([True, False, False, True]))
np.save("transposed.npy", ramp.T)
np.save("objects.npy", np.array([{}, {}, {}, {}]))
