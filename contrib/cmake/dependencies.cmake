# The target `dependencies`: every library that Heaviside builds on.

find_package(deal.II 9.4 REQUIRED)
if(NOT (DEAL_II_WITH_MPI AND DEAL_II_WITH_P4EST AND DEAL_II_WITH_TRILINOS))
  message(FATAL_ERROR "Heaviside needs a deal.II with MPI, p4est and Trilinos, such as Debian's libdeal.ii-dev")
endif()
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(SUNDIALS REQUIRED NO_MODULE)

# Not deal_ii_setup_target: its flags carry -g, which doubles the time of a release build.
add_library(dependencies INTERFACE)
target_include_directories(dependencies SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
find_path(HYPRE_INCLUDE_DIRECTORY HYPRE.h PATH_SUFFIXES hypre REQUIRED)
target_include_directories(dependencies SYSTEM INTERFACE ${HYPRE_INCLUDE_DIRECTORY})
target_compile_definitions(dependencies INTERFACE ${DEAL_II_USER_DEFINITIONS} EIGEN_DONT_PARALLELIZE)

# OpenBLAS comes first, so that it serves every library even where the system's default BLAS is another.
foreach(name openblas deal.ii trilinos_epetra p4est sc muparser cholmod suitesparseconfig metis dmumps zmumps mumps_common
    tbb HYPRE)
  find_library(${name}_LIBRARY ${name} HINTS ${DEAL_II_PATH}/${DEAL_II_LIBRARY_RELDIR} REQUIRED)
  target_link_libraries(dependencies INTERFACE ${${name}_LIBRARY})
endforeach()
target_link_libraries(dependencies INTERFACE SUNDIALS::ida SUNDIALS::kinsol SUNDIALS::nvecserial
  ${CMAKE_DL_LIBS} Eigen3::Eigen MPI::MPI_CXX OpenMP::OpenMP_CXX)
