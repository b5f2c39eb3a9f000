find_package(benchmark REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(TDUCB_GLPK_LIBRARY glpk REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(tducb_bench ${sources})
tducb_configure(tducb_bench)
# The baselines get every advantage. The library is built as it ships.
set_source_files_properties(baselines.cpp scalar_simulation.cpp
  PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast;-fno-math-errno")
target_compile_definitions(tducb_bench PRIVATE TDUCB_COMMAND="$<TARGET_FILE:tducb>"
  TDUCB_SOURCE="${PROJECT_SOURCE_DIR}")
target_link_libraries(tducb_bench PRIVATE tducb::fast tducb::reference benchmark::benchmark
  fmt::fmt hwy::hwy hwy::hwy_contrib nlohmann_json::nlohmann_json ${TDUCB_GLPK_LIBRARY})
add_dependencies(tducb_bench tducb)
set_target_properties(tducb_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
