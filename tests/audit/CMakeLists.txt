tducb_test(audit tducb::properties tducb::fast)
