# The program that turns CAD files into meshes. It stands beside the library, where the plugin `cad` looks for it.
find_path(OPENCASCADE_INCLUDE_DIRECTORY TopoDS.hxx PATH_SUFFIXES opencascade REQUIRED)
find_path(GMSH_INCLUDE_DIRECTORY gmsh.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
add_executable(heaviside-mesher ${sources})
set_target_properties(heaviside-mesher PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(heaviside-mesher SYSTEM PRIVATE ${OPENCASCADE_INCLUDE_DIRECTORY} ${GMSH_INCLUDE_DIRECTORY})
# Its time goes into the libraries.
target_compile_options(heaviside-mesher PRIVATE -O1)
foreach(name gmsh TKernel TKMath TKG2d TKG3d TKGeomBase TKBRep TKTopAlgo TKPrim TKBO TKShHealing TKMesh TKXSBase TKSTEP
    TKIGES TKCDF TKLCAF TKXCAF TKXDESTEP TKXDEIGES)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  target_link_libraries(heaviside-mesher PRIVATE ${${name}_LIBRARY})
endforeach()
