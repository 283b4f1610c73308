"""Frictionless contact of a body on one whose face is the plane z = 0, in GetFEM. Prints the force on the first.

The argument is the JSON that getfem.ts writes. The method is Alart and Curnier's, with a continuous pressure.
"""
import json
import sys

import getfem as gf

problem = json.loads(sys.argv[1])
young, poisson = problem["young"], problem["poisson"]
gf.util_trace_level(0)
model = gf.Model("real")
model.add_initialized_data("shear", young / (2 + 2 * poisson))
model.add_initialized_data("lame", young * poisson / ((1 + poisson) * (1 - 2 * poisson)))
meshes, rules = {}, {}

for name, body in problem["bodies"].items():
    mesh = meshes[name] = gf.Mesh("import", "gmsh", body["file"])
    space = gf.MeshFem(mesh, 3)
    space.set_classical_fem(1)
    rules[name] = gf.MeshIm(mesh, gf.Integ("IM_GAUSS_PARALLELEPIPED(3,3)"))
    model.add_fem_variable(name, space)
    model.add_isotropic_linearized_elasticity_brick(rules[name], name, "lame", "shear")

    # Groups share edges, so each unknown is given its value once.
    given = {int(dof): value for region, axis, value in body["supports"] for dof in space.basic_dof_on_region(region)[axis::3]}
    rows = gf.Spmat("empty", len(given), space.nbdof())
    for row, dof in enumerate(given):
        rows.add(row, dof, 1.0)
    model.add_variable(name + "_support", len(given))
    model.add_constraint_with_multipliers(name, name + "_support", rows, list(given.values()))

region = problem["bodies"]["slave"]["contact"]
pressures = gf.MeshFem(meshes["slave"], 1)
pressures.set_classical_fem(1)
model.add_filtered_fem_variable("pressure", pressures, region)
model.add_initialized_data("rho", young)
model.add_interpolate_transformation_from_expression("down", meshes["slave"], meshes["master"], "[X(1); X(2); -1e-9]")
model.add_macro("gap", "X(3) + slave(3) - Interpolate(master, down)(3)")
work = "pressure * (Interpolate(Test_master, down)(3) - Test_slave(3))"
law = "(pos_part(pressure - rho * gap) - pressure) / rho * Test_pressure"
model.add_nonlinear_term(rules["slave"], work + " + " + law, region)

_, converged = model.solve("lsolver", "mumps", "lsearch", "simplest", "max_res", 1e-8, "max_iter", 40)
if not converged:
    sys.exit("GetFEM did not converge")
print(-gf.asm_generic(rules["slave"], 0, "pressure", region, model))
