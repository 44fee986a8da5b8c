# 100 A enter at the top, and leave at the bottom.
subsection Terminals
  subsection ground
    set Boundary = bottom
    set Voltage  = 0
  end
  subsection feed
    set Boundary = top
    set Current  = 100
  end
end
