// Numbers as decimal text.
#include "runtime/base/decimal.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

const char *decimal_format(char digits[DECIMAL_SIZE], double number) {
  for (int precision = DBL_DIG;; precision++) {
    (void)snprintf(digits, DECIMAL_SIZE, "%.*g", precision, number);
    if (precision == DBL_DECIMAL_DIG || strtod(digits, NULL) == number)
      return digits;
  }
}
