"""The TEAM problems on coarser meshes than the validation page's, against their measurements."""

import sys

from harness import EXAMPLES, ProgramTest

sys.path.append(str(EXAMPLES / "validation"))
import team  # noqa: E402


class Team(ProgramTest):
    def test_problem_4(self):
        _, currents, losses = team.team4(self.solve(EXAMPLES / "team4.prm", "Analysis/Time step=1e-3").output)
        self.assert_close(max(currents), team.PEAK_CURRENT, 0.03)
        self.assert_close(max(losses), team.PEAK_LOSS, 0.03)

    def test_problem_7(self):
        for line in team.team7(self.solve(EXAMPLES / "team7.prm", "Mesh/Degree=2").output):
            self.assertLess(line.difference, 0.05, line.name)

    def long_test_problem_28(self):
        table = self.solve(EXAMPLES / "team28.prm").table()
        # The disc's weight, and the converged model of coaxial rings by the project PhotonPower/FEMBEM.
        self.assert_close(table["disc.Fz"][0], 1.050, 0.05)
        self.assert_close(table["disc.Fz"][0], 1.0068, 0.01)

    def test_problem_13(self):
        result = self.solve(EXAMPLES / "team13.prm", "Mesh/Degree=1")
        for section, (computed, measured) in team.team13(result.output).items():
            if section not in (7, 8):
                self.assert_close(computed, measured, 0.1)
