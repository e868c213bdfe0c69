# Compiler flags for every target, and strict_flags for the library and the program alone.
include(CheckCCompilerFlag)

function(add_supported_flags)
  foreach(flag IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "SGN_HAVE${flag}" supported)
    check_c_compiler_flag(${flag} ${supported})
    if(${supported})
      add_compile_options(${flag})
    endif()
  endforeach()
endfunction()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-unused-parameter)

# These let the pointwise loops vectorise. -ffast-math is left out: it would remove the tests for NaN.
add_supported_flags(-fopenmp-simd -fno-math-errno -fno-trapping-math -ffp-contract=fast -fno-semantic-interposition)

if(SGN_NATIVE AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86|amd64|AMD64|i.86")
  add_supported_flags(-march=native -mprefer-vector-width=512)
elseif(SGN_NATIVE)
  add_supported_flags(-mcpu=native)
endif()

if(SGN_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=address,undefined)
endif()

set(strict_flags $<$<BOOL:${SGN_WERROR}>:-Werror>)
