! The C library from Fortran: a caller's buffer, arrays, text, a status with its message, and a callback.
module modlift
  use, intrinsic :: iso_c_binding
  implicit none
  integer(c_int32_t), parameter :: modlift_ok = 0, modlift_cancelled = 5, modlift_bad_argument = 11

  interface
    integer(c_int32_t) function modlift_context_new_in(buffer, bytes, context) bind(c)
      import
      type(c_ptr), value :: buffer
      integer(c_size_t), value :: bytes
      type(c_ptr) :: context
    end function
    integer(c_int32_t) function modlift_set_cancel(context, cancel, data) bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: cancel
    end function
    type(c_ptr) function modlift_message(context) bind(c)
      import
      type(c_ptr), value :: context
    end function
    integer(c_int32_t) function modlift_ring_integers(context, variables, ring) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char) :: variables(*)
      type(c_ptr) :: ring
    end function
    integer(c_int32_t) function modlift_poly_from_text(context, ring, text, poly) bind(c)
      import
      type(c_ptr), value :: context, ring
      character(kind=c_char) :: text(*)
      type(c_ptr) :: poly
    end function
    integer(c_int32_t) function modlift_poly_from_terms(context, ring, terms, exponents, numerators, &
                                                        denominators, poly) bind(c)
      import
      type(c_ptr), value :: context, ring
      integer(c_size_t), value :: terms
      integer(c_int32_t) :: exponents(*)
      integer(c_int64_t) :: numerators(*)
      integer(c_int64_t), optional :: denominators(*)
      type(c_ptr) :: poly
    end function
    integer(c_int32_t) function modlift_poly_to_terms(context, poly, capacity, exponents, numerators, &
                                                      denominators) bind(c)
      import
      type(c_ptr), value :: context, poly
      integer(c_size_t), value :: capacity
      integer(c_int32_t) :: exponents(*)
      integer(c_int64_t) :: numerators(*)
      integer(c_int64_t), optional :: denominators(*)
    end function
    integer(c_int32_t) function modlift_gcd(context, a, b, gcd) bind(c)
      import
      type(c_ptr), value :: context, a, b
      type(c_ptr) :: gcd
    end function
    subroutine modlift_poly_free(poly) bind(c)
      import
      type(c_ptr), value :: poly
    end subroutine
    subroutine modlift_ring_free(ring) bind(c)
      import
      type(c_ptr), value :: ring
    end subroutine
    subroutine modlift_context_free(context) bind(c)
      import
      type(c_ptr), value :: context
    end subroutine
  end interface

contains

  integer(c_int) function count_and_stop(calls) bind(c)
    integer(c_int) :: calls
    calls = calls + 1
    count_and_stop = 1
  end function

end module

program fortran_test
  use modlift
  implicit none
  integer(c_int8_t), target, save :: buffer(2**22)
  integer(c_int), target, volatile :: calls = 0
  integer(c_int32_t) :: exponents(2, 2)
  integer(c_int64_t) :: numerators(2)
  character(kind=c_char), pointer :: message(:)
  type(c_ptr) :: context, ring, a, b, g, unmade

  if (modlift_context_new_in(c_loc(buffer), c_sizeof(buffer), context) /= modlift_ok) error stop 1
  if (modlift_ring_integers(context, "x, y"//c_null_char, ring) /= modlift_ok) error stop 2

  ! gcd(4 x^2 - 9 y^2, (2 x + 3 y)^2) = 2 x + 3 y, with a column of exponents for each term.
  exponents = reshape([0, 2, 2, 0], [2, 2])
  numerators = [-9, 4]
  if (modlift_poly_from_terms(context, ring, 2_c_size_t, exponents, numerators, poly=a) /= modlift_ok) error stop 3
  if (modlift_poly_from_text(context, ring, "(2*x + 3*y)**2"//c_null_char, b) /= modlift_ok) error stop 4
  if (modlift_gcd(context, a, b, g) /= modlift_ok) error stop 5
  if (modlift_poly_to_terms(context, g, 2_c_size_t, exponents, numerators) /= modlift_ok) error stop 6
  if (any(exponents /= reshape([1, 0, 0, 1], [2, 2])) .or. any(numerators /= [2, 3])) error stop 7

  if (modlift_gcd(context, a, ring, unmade) /= modlift_bad_argument) error stop 8
  call c_f_pointer(modlift_message(context), message, [8])
  if (transfer(message, repeat(" ", 8)) /= "a handle") error stop 9

  if (modlift_set_cancel(context, c_funloc(count_and_stop), c_loc(calls)) /= modlift_ok) error stop 10
  if (modlift_poly_from_text(context, ring, "(x + y + 1)**150"//c_null_char, unmade) /= modlift_cancelled) error stop 11
  if (calls /= 1) error stop 12

  call modlift_poly_free(a)
  call modlift_poly_free(b)
  call modlift_poly_free(g)
  call modlift_ring_free(ring)
  call modlift_context_free(context)
end program
