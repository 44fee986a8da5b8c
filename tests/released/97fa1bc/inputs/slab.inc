# The same slab from built-in parts: a = 2 cm along x, b = 1 cm along y, l = 3 cm along z.
subsection Mesh
  set Model        = boxes
  set Length unit  = cm
  set Largest cell = 2
  set X planes     = 1
  subsection Regions
    subsection lower
      set Boxes = 0, 0, 0, 2, 1, 1.5
    end
    subsection upper
      set Boxes = 0, 0, 1.5, 2, 1, 3
    end
  end
  subsection Boundaries
    subsection sides
      set Boxes = 0, 0, 0, 0, 1, 3; \
                  2, 0, 0, 2, 1, 3
    end
    subsection faces
      set Boxes = 0, 0, 0, 2, 0, 3; 0, 1, 0, 2, 1, 3
    end
    subsection bottom
      set Boxes = 0, 0, 0, 2, 1, 0
    end
    subsection top
      set Boxes = 0, 0, 3, 2, 1, 3
    end
  end
end
subsection Walls
  set Magnetic = faces
end
