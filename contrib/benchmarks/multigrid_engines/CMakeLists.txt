cmake_minimum_required(VERSION 3.18)
project(multigrid_engines CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED)
find_path(HYPRE_INCLUDE_DIRECTORY HYPRE.h PATH_SUFFIXES hypre REQUIRED)
find_path(TRILINOS_INCLUDE_DIRECTORY ml_RefMaxwell.h PATH_SUFFIXES trilinos REQUIRED)

# Named one by one, because Trilinos' own CMake package links everything that Debian builds.
set(trilinos_libraries
    ml epetra muelu-adapters muelu xpetra-sup xpetra tpetra tpetraclassic kokkoscore
    teuchoskokkoscompat teuchoscomm teuchosparameterlist teuchoscore)
list(TRANSFORM trilinos_libraries PREPEND trilinos_)

add_executable(multigrid_engines main.cc problem.cc ams.cc ml.cc muelu.cc trilinos_settings.cc)
target_compile_options(multigrid_engines PRIVATE -Wall -Wextra)
target_include_directories(multigrid_engines SYSTEM PRIVATE ${HYPRE_INCLUDE_DIRECTORY} ${TRILINOS_INCLUDE_DIRECTORY})
target_link_libraries(multigrid_engines PRIVATE HYPRE ${trilinos_libraries} MPI::MPI_CXX)
