modlift_add_module(hensel modlift::gcd)
