# The ledger audit, clearing from files, and the experiment. Of the checker it uses only the laws of
# one outcome (laws.hpp) and the way from exact terms to the fast engine's (detail/to_fast.hpp).
tducb_library(records)
tducb_compile_by_folder(tducb_records)
tducb_share_headers(tducb_records)
target_link_libraries(tducb_records PUBLIC tducb::checker)
# It also uses private parts of the engines, such as the supply curve and the learners.
target_include_directories(tducb_records PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/fast/src)
