file(GLOB sources CONFIGURE_DEPENDS */*.cc)
add_library(core OBJECT ${sources})
target_include_directories(core PRIVATE . ../include)
target_link_libraries(core PRIVATE dependencies)

