# The target `dependencies`: every library that Heaviside builds on. doc/installation.md lists the versions.

find_package(deal.II 9.4 REQUIRED)
if(NOT (DEAL_II_WITH_MPI AND DEAL_II_WITH_P4EST))
  message(FATAL_ERROR "Heaviside needs a deal.II with MPI and p4est, such as Debian's libdeal.ii-dev")
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(ZLIB REQUIRED)
find_package(TBB 2021 REQUIRED NO_MODULE)
# SUNDIALS's package accepts a request only for its own major version, so the version is checked here.
find_package(SUNDIALS REQUIRED NO_MODULE)
if(SUNDIALS_VERSION VERSION_LESS 6)
  message(FATAL_ERROR "Heaviside needs SUNDIALS 6 or 7, but ${SUNDIALS_DIR} has ${SUNDIALS_VERSION}")
endif()
find_package(CHOLMOD QUIET NO_MODULE)

add_library(dependencies INTERFACE)
target_compile_definitions(dependencies INTERFACE EIGEN_DONT_PARALLELIZE)

# Adds libraries that have no CMake package, by their names. -DNAME_LIBRARY=FILE chooses another file.
function(depend_on_libraries)
  foreach(name IN LISTS ARGN)
    find_library(${name}_LIBRARY ${name} HINTS ${DEAL_II_PATH}/${DEAL_II_LIBRARY_RELDIR} REQUIRED)
    target_link_libraries(dependencies INTERFACE ${${name}_LIBRARY})
  endforeach()
endfunction()

# Adds the directory of a header, which may lie in the given subdirectory. -DNAME_INCLUDE_DIRECTORY chooses another.
function(depend_on_header name header subdirectory)
  find_path(${name}_INCLUDE_DIRECTORY ${header} HINTS ${DEAL_II_INCLUDE_DIRS} PATH_SUFFIXES ${subdirectory} REQUIRED)
  add_library(headers::${name} INTERFACE IMPORTED)
  target_include_directories(headers::${name} INTERFACE ${${name}_INCLUDE_DIRECTORY})
  target_link_libraries(dependencies INTERFACE headers::${name})
endfunction()

# The order below is the order in which headers and symbols are found. OpenBLAS comes first, so that it serves every
# library even where the system's default BLAS is another. SUNDIALS and CHOLMOD come before deal.II, which may bring
# other versions of both with the same names.
depend_on_libraries(openblas)
target_link_libraries(dependencies INTERFACE SUNDIALS::ida SUNDIALS::kinsol SUNDIALS::nvecserial)
if(CHOLMOD_FOUND)
  target_link_libraries(dependencies INTERFACE SuiteSparse::CHOLMOD SuiteSparse::SuiteSparseConfig)
endif()

# deal_ii_setup_target is not used: its flags carry -g, which doubles the time of a release build.
if(DEAL_II_VERSION VERSION_GREATER_EQUAL 9.5)
  if(NOT DEAL_II_TARGET_CONFIG_INCLUDED)
    include(${DEAL_II_TARGET_CONFIG})
  endif()
else()
  # deal.II 9.4 describes itself in variables. The first of its libraries is its own.
  list(GET DEAL_II_LIBRARIES_RELEASE 0 library)
  add_library(dealii::dealii_release UNKNOWN IMPORTED)
  set_target_properties(dealii::dealii_release PROPERTIES IMPORTED_LOCATION ${library})
  target_include_directories(dealii::dealii_release INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_compile_definitions(dealii::dealii_release INTERFACE ${DEAL_II_USER_DEFINITIONS})
endif()
target_link_libraries(dependencies INTERFACE dealii::dealii_release)

# SuiteSparse 5 has no CMake package, so the one that deal.II was built with is taken.
if(NOT CHOLMOD_FOUND)
  depend_on_header(CHOLMOD cholmod.h suitesparse)
  depend_on_libraries(cholmod suitesparseconfig)
endif()
depend_on_header(HYPRE HYPRE.h hypre)
depend_on_header(ARPACK parpack.h arpack)
depend_on_libraries(parpack p4est sc muparser metis dmumps zmumps mumps_common HYPRE)
target_link_libraries(dependencies INTERFACE ${CMAKE_DL_LIBS} TBB::tbb ZLIB::ZLIB
  Eigen3::Eigen MPI::MPI_CXX OpenMP::OpenMP_CXX)
