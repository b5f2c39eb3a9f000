find_package(CLI11 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(fmt REQUIRED)
find_package(Iconv REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(TDUCB_UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(TDUCB_ZIP REQUIRED IMPORTED_TARGET libzip)

# Everything but main(), so that tests and fuzzers can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(tducb_cli STATIC ${sources})
tducb_configure(tducb_cli)
# The command shows more of the checker than the library promises, so it reads its private headers.
target_include_directories(tducb_cli
  PUBLIC src ${PROJECT_SOURCE_DIR}/properties/src ${PROJECT_SOURCE_DIR}/properties/records/src)
set_source_files_properties(src/version.cpp
  PROPERTIES COMPILE_DEFINITIONS TDUCB_VERSION="${PROJECT_VERSION}")
target_link_libraries(tducb_cli
  PUBLIC tducb::reference tducb::fast tducb::properties fmt::fmt
  PRIVATE CLI11::CLI11 Iconv::Iconv OpenSSL::Crypto Threads::Threads
          tomlplusplus::tomlplusplus PkgConfig::TDUCB_UTF8PROC
          EXPAT::EXPAT PkgConfig::TDUCB_ZIP ZLIB::ZLIB)
tducb_compile_quickly(tducb_cli
  options program commands/audit commands/simulate commands/verify
  commands/shared_options commands/unused_options ledger/time_advice
  commands/clear/clear commands/clear/for_people commands/clear/ignored_columns
  ledger/append ledger/range_warnings ledger/settings io/output_file auctions/request_file
  packed/merged_cells packed/workbook tables/header tables/headings tables/settings
  render/axis render/chart render/document render/job_charts render/junit render/page
  render/warnings)
tducb_inline_freely(tducb_cli)

add_executable(tducb main.cpp)
tducb_configure(tducb)
target_link_libraries(tducb PRIVATE tducb_cli)
tducb_link_hot_first(tducb tducb_reference tducb_checker tducb_records tducb_cli)
# Exact arithmetic makes and drops millions of tiny blocks, which mimalloc serves several times as
# fast as the C library. No library of ours chooses an allocator, and a sanitizer brings its own.
find_library(TDUCB_MIMALLOC mimalloc)
if(TDUCB_MIMALLOC AND NOT CMAKE_CXX_FLAGS MATCHES -fsanitize)
  add_library(tducb_allocator OBJECT allocator.cpp)
  tducb_configure(tducb_allocator)
  target_include_directories(tducb_allocator PRIVATE src)
  target_link_libraries(tducb_allocator PUBLIC ${TDUCB_MIMALLOC})
  target_link_libraries(tducb PRIVATE tducb_allocator)
endif()
set_target_properties(tducb PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_subdirectory(python)
