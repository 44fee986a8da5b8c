"""The log tells of a BLAS that makes factorisations slow."""

import os
import unittest
from pathlib import Path

from harness import BAR, ProgramTest


class Blas(ProgramTest):
    def screen_with(self, **variables):
        return self.solve(self.write(BAR), process={"env": {**os.environ, **variables}}).screen

    @unittest.skipUnless("avx2" in Path("/proc/cpuinfo").read_text(), "needs a processor with AVX2")
    def test_old_kernels_on_a_new_processor(self):
        self.assertIn("slow Prescott kernels on this processor; set OPENBLAS_CORETYPE=",
                      self.screen_with(OPENBLAS_CORETYPE="Prescott"))
        self.assertNotIn("BLAS", self.screen_with(OPENBLAS_CORETYPE="Haswell"))
