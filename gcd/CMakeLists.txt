modlift_add_module(gcd modlift::poly)
