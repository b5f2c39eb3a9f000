find_package(rapidcheck REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

tducb_library(properties)
target_link_libraries(tducb_properties
  PUBLIC tducb::reference rapidcheck
  PRIVATE $<TARGET_NAME_IF_EXISTS:tducb::fast> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
