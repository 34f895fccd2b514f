"""Reads the vti files that saddlelab wrote in the working folder."""
from vtkmodules.vtkIOXML import vtkXMLImageDataReader


def read(name):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(name)
    reader.Update()
    return reader.GetOutput()


image = read("box.vti")
assert image.GetDimensions() == (2, 3, 4)
for point in range(24):
    x, y, z = image.GetPoint(point)
    assert image.GetPointData().GetScalars().GetValue(point) == 24 * x + 16 * y + 8 * z + 0.1

image = read("line.vti")
assert image.GetDimensions() == (5, 1, 1)
assert image.GetPointData().GetArray('a<&"b').GetValue(4) == 4

image = read("result.vti")
assert image.GetDimensions() == (3, 2, 1) and image.GetOrigin() == (-0.75, 0, 0)
assert image.GetPointData().GetNumberOfArrays() == 6
assert image.GetPointData().GetArray("fields_2").GetValue(1) == 2.5
assert image.GetPointData().GetArray("modes_2_1").GetValue(0) == 20
