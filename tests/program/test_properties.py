"""On random small models, the answer does not depend on how the model is stated. The seeds are fixed."""

import itertools
import math
import random

from models import ADAPTIVE, ModelTest, harmonic, transient

CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
MATERIALS = ["metal", "resistor", "dielectric", "ferrite"]
GROUPS = {**{name: (3, tag) for tag, name in enumerate(MATERIALS, 1)}, "bottom": (2, 5), "top": (2, 6), "plane": (2, 7)}


class RandomModel:
    """A grid of 4 x 2 x 3 uneven cells between two plates, of random materials, and its own mirror image in x = 0."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        half, self.y, self.z = ([0, *itertools.accumulate(self.random.uniform(0.005, 0.02) for _ in range(count))]
                                for count in (2, 2, 3))
        self.x = [-half[2], -half[1], *half]
        names = MATERIALS * 3
        self.random.shuffle(names)
        self.names = dict(zip(itertools.product((2, 3), range(2), range(3)), names))
        self.settings = [
            *(f"Materials/{name}/Regions={name}" for name in MATERIALS),
            f"Materials/metal/Conductivity={10 ** self.random.uniform(3, 6)}",
            f"Materials/resistor/Conductivity={10 ** self.random.uniform(-2, 1)}",
            f"Materials/dielectric/Relative permittivity={self.random.uniform(2, 100)}",
            "Materials/dielectric/Conductivity=1e-5",
            f"Materials/ferrite/Relative permeability={self.random.uniform(2, 100)}",
            "Mesh/Model=file", "Mesh/File name=model.msh", f"Mesh/Degree={1 + seed % 2}",
            "Terminals/ground/Boundary=bottom", "Terminals/ground/Voltage=0", "Terminals/feed/Boundary=top"]

    def mesh(self, move=lambda point: point, is_half=False, is_shuffled=False):
        """In Gmsh's format 2.2."""
        columns = range(2 if is_half else 0, 4)
        nodes = list(itertools.product(range(columns[0], 5), range(3), range(4)))
        elements = []
        for i, j, k in itertools.product(columns, range(2), range(3)):
            corners = [(i + a, j + b, k + c) for a, b, c in CORNERS]
            turn = self.random.randrange(4) if is_shuffled else 0
            elements.append((5, self.names[max(i, 3 - i), j, k],
                             [corners[4 * layer + (index + turn) % 4] for layer in (0, 1) for index in range(4)]))
            for name, is_there, face in (("bottom", k == 0, (0, 1, 2, 3)), ("top", k == 2, (4, 5, 6, 7)),
                                         ("plane", is_half and i == 2, (0, 3, 7, 4))):
                elements += [(3, name, [corners[index] for index in face])] * is_there
        if is_shuffled:
            self.random.shuffle(nodes)
            self.random.shuffle(elements)
        tags = {node: tag for tag, node in enumerate(nodes, 1)}
        used = {name: GROUPS[name] for _, name, _ in elements}
        lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(used),
                 *(f'{dimension} {tag} "{name}"' for name, (dimension, tag) in used.items()), "$EndPhysicalNames",
                 "$Nodes", len(nodes),
                 *(f"{tags[i, j, k]} " + " ".join(map(repr, move((self.x[i], self.y[j], self.z[k]))))
                   for i, j, k in nodes),
                 "$EndNodes", "$Elements", len(elements),
                 *(f"{number} {kind} 2 {GROUPS[name][1]} {GROUPS[name][1]} "
                   + " ".join(str(tags[node]) for node in corners)
                   for number, (kind, name, corners) in enumerate(elements, 1)), "$EndElements"]
        return "".join(f"{line}\n" for line in lines)

    def rotation(self):
        angles = [self.random.uniform(0, 2 * math.pi) for _ in range(3)]

        def rotate(point):
            x, y, z = point
            for angle in angles:
                x, y, z = z, x * math.cos(angle) - y * math.sin(angle), x * math.sin(angle) + y * math.cos(angle)
            return x, y, z
        return rotate


class Invariance(ModelTest):
    SEEDS = (1, 2)

    def answer(self, model, *settings, share=1, **mesh):
        """The last row's current, loss and energies, scaled to the whole model."""
        self.write(model.mesh(**mesh), "model.msh")
        table = {name: values[-1] for name, values in self.run_model(*model.settings, *settings).table().items()}
        current = table.get("feed.current") or complex(table["feed.current.re"], table["feed.current.im"])
        loss = sum(value for name, value in table.items() if name.endswith(".loss"))
        return [value / share for value in (current, loss, table["electric_energy"], table["magnetic_energy"])]

    def assert_same(self, answer, expected, tolerance):
        for value, reference in zip(answer, expected):
            self.assertGreater(abs(reference), 0)
            self.assert_close(value, reference, tolerance)

    def check_statements(self, seed):
        model = RandomModel(seed)
        period = 10 ** model.random.uniform(-7, -2)
        analysis = ([f"Terminals/feed/Voltage=sin(t/{period})^2", *transient(period, period / 8)] if seed % 4 > 1
                    else ["Terminals/feed/Voltage=1", *harmonic(1 / period)])
        expected = self.answer(model, *analysis)
        offset = [model.random.uniform(-5, 5) for _ in range(3)]
        for name, settings, mesh in (
            ("shift", [], {"move": lambda point: [a + b for a, b in zip(point, offset)]}),
            ("rotation", [], {"move": model.rotation()}),
            ("length unit", ["Mesh/Length unit=mm"], {"move": lambda point: [1000 * a for a in point]}),
            ("renumbering", [], {"is_shuffled": True}),
            ("solver", ["Linear solver/Model=iterative"], {}),
            ("gauge", ["Gauge/Model=orthogonal"], {}),
            ("half", ["Walls/Magnetic=plane"], {"is_half": True, "share": 0.5}),
        ):
            with self.subTest(name, seed=seed):
                self.assert_same(self.answer(model, *analysis, *settings, **mesh), expected, 1e-6)

    def check_rows(self, seed):
        model = RandomModel(seed)
        end = 10 ** model.random.uniform(-5, -1)
        drive = [f"Terminals/feed/Voltage=if(t > {0.3 * end}, 1, 0) + sin(t/{end})", *ADAPTIVE, "Mesh/Degree=1",
                 f"Terminals/feed/Series resistance={10 ** model.random.uniform(-1, 3)}"]
        with self.subTest("rows", seed=seed):
            self.assert_same(self.answer(model, *drive, *transient(end, end)),
                             self.answer(model, *drive, *transient(end, end / 37)), 1e-3)

    def test_statements(self):
        for seed in self.SEEDS:
            self.check_statements(seed)

    def test_rows(self):
        for seed in self.SEEDS:
            self.check_rows(seed)

    def long_test_more_seeds(self):
        for seed in range(3, 23):
            self.check_statements(seed)
            self.check_rows(seed)
