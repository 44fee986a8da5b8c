include(${CMAKE_CURRENT_LIST_DIR}/HeavisideTargets.cmake)

# heaviside_add_plugins(NAME SOURCE...) builds libNAME.so for `Additional shared libraries`.
function(heaviside_add_plugins name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE Heaviside::heaviside)
  # A missing function shows when the library is built, not when it is loaded.
  target_link_options(${name} PRIVATE LINKER:--no-undefined)
  # A material is called at every quadrature point, so a build without a type is optimised too.
  target_compile_options(${name} PRIVATE $<$<CONFIG:>:-O2>)
endfunction()
