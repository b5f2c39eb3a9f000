# The ledger audit, clearing from files, and the experiment. The audit of other markets, in
# outcomes/, judges with the checker's own markets and laws.
tducb_library(records)
target_link_libraries(tducb_records PUBLIC tducb::checker)
# It also uses private parts of the engines, such as the supply curve and the learners.
target_include_directories(tducb_records
  PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/fast/src ${PROJECT_SOURCE_DIR}/properties/src)
tducb_compile_quickly(tducb_records
  audit/conformity_findings audit/innocent_causes audit/schedule_finder audit/supply audit/ties
  jobs/utility_curve outcomes/differences outcomes/rerankings
  simulation/estimates simulation/exact_runner simulation/experiment)
tducb_inline_freely(tducb_records)
