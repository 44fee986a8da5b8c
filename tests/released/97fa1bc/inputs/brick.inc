# The brick of the plugins: a = 20 mm along x, b = 10 mm along y, l = 30 mm along z. Magnetic walls at both values of y
# make it a slice of an endless slab, so all fields depend on x or on z alone.
set Additional shared libraries = ../plugins/build/libreleased.so
subsection Mesh
  set Model       = brick
  set Length unit = mm
  set Size        = 20, 10, 30
  set Degree      = 2
end
subsection Walls
  set Magnetic = faces
end
subsection Postprocess
  subsection s
    set Model = survey
  end
end
