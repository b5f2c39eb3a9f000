tducb_library(fast)
target_link_libraries(tducb_fast PRIVATE hwy::hwy hwy::hwy_contrib)
