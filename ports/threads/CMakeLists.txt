modlift_add_module(threads modlift::modarith Threads::Threads)
