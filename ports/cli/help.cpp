#include "options.hpp"

namespace modlift::cli {

std::string_view help_text() {
  return R"(Usage: modlift VERB [OPTIONS] OPERAND...

Exact gcds, fractions, resultants, Hensel lifts and factors of polynomials.

Verbs:
  gcd A B...          the greatest common divisor
  lcm A B...          the least common multiple
  cancel N D          the numerator and denominator in lowest terms
  expand A            A, multiplied out
  together E          the rational expression E in lowest terms
  derivative E        its derivative
  resultant A B       the determinant of Sylvester's matrix
  discriminant A      the discriminant
  sqfree A            the square-free decomposition
  factor A            the irreducible factors
  root A              the exact root
  padic A             the symmetric p-adic digits, lowest first
  lift A U1 U2...     the factors of A whose images modulo a prime are the Ui
  diophant C U1 U2... the Si with C = sum of Si * (product of the other Uj)

An operand is an expression, @FILE, or - for standard input.

Options:
  --vars x,y,z        the variable order (default: as in a, b, x2, x10)
  --mod P             coefficients modulo a prime below 2^64
  --minpoly M         adjoin a root of M, named by its one new name; repeat
                      for a tower
  --monic             make the gcd, the lcm or the denominator monic
  --cofactors         after the gcd, print each operand divided by it
  --algorithm NAME    auto, sparse, dense, heuristic, prs or ez
  --prime P           the prime for padic, lift and diophant
  --power K           residues modulo P^K; without it, lift gives true factors
  --in x              the variable of a derivative, resultant or discriminant
  --at y=1,z=2        what together substitutes; or where the images were taken,
                      leaving out the main variable
  --lc L              a factor's leading coefficient; give one for each or none
  --degree D          of a root (default 2), or of diophant's power series
  --batch FILE        a problem a line, operands separated by ';'; - streams
  --threads N         for one problem, or for the lines of a batch
  --stats             print counters and times on standard error
  --seed N            seed the random choices, which never change the answer
  --kernel NAME       auto, scalar, avx2, avx512 or neon
  --max-memory SIZE   limit each problem's memory: bytes, or with K, M, G or T
  --count-digits      count the digits of wide coefficients as memory too
  --timeout SECONDS   limit each problem's time
  -h, --help          print this text
  --version           print the version

Examples:
  modlift gcd 'x^2 - y^2' '(x + y)^2'
  modlift gcd --cofactors --mod 7 'x^2 - 2' 'x - 3'
  modlift gcd --minpoly 'z^2 - 2' 'x^2 - 2*y^2' 'x^2 + z*x*y'
  modlift together --at y=1/2 '1/x + 1/(x + y)'
  modlift resultant --in x 'x^2 + y^2 - 1' 'x - y'
  modlift factor 'x^4 - y^4'
  modlift lift --prime 5 --power 3 'x^4 + 1' 'x^2 + 2' 'x^2 - 2'

Exit status: 0 done, 1 no such result, 2 bad input, 3 a limit was reached.
)";
}

}  // namespace modlift::cli
