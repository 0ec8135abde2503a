AC_INIT([tidalc], [0.1.0])
AC_CONFIG_SRCDIR([cli/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_PROG_CXX
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_LN_S
PKG_PROG_PKG_CONFIG

# A release tarball holds what these two generate, so only a checkout needs them.
AM_MISSING_PROG([RE2C], [re2c])
AM_MISSING_PROG([LEMON], [lemon])

PKG_CHECK_MODULES([REQUIRED], [bdw-gc >= 8.0 gmp >= 6.2 liblo >= 0.30 libutf8proc >= 2.5])
AC_SEARCH_LIBS([dlopen], [dl])
AC_SEARCH_LIBS([iconv_open], [iconv])
# A library that the program does not call directly must not be loaded when it starts.
AC_CHECK_DECL([__APPLE__],
  [DROP_UNUSED_LIBRARIES=-Wl,-dead_strip_dylibs LINK_PLATFORM=MACOSX],
  [DROP_UNUSED_LIBRARIES=-Wl,--as-needed LINK_PLATFORM=LINUX
    AC_SEARCH_LIBS([sem_clockwait], [pthread], [], [AC_MSG_ERROR([glibc 2.30 or later is needed])])])
AC_SUBST([DROP_UNUSED_LIBRARIES])
# Only make check needs cmocka, and it may be installed later.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [CMOCKA_LIBS=-lcmocka])

# TIDALC_OPTIONAL(name, NAME, what it is for, test that sets found=yes and NAME_CFLAGS, NAME_LIBS)
# Defines HAVE_NAME as 0 or 1, in C and in Automake.
AC_DEFUN([TIDALC_OPTIONAL], [
  AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [leave out $3])], [], [with_$1=check])
  found=no
  AS_IF([test "$with_$1" != no], [$4])
  AS_IF([test $found = yes],
    [have=1 OPTIONAL_CFLAGS="$OPTIONAL_CFLAGS $$2_CFLAGS" OPTIONAL_LIBS="$OPTIONAL_LIBS $$2_LIBS"],
    [test "$with_$1" = yes], [AC_MSG_ERROR([--with-$1 was given, but it was not found])],
    [have=0 left_out="$left_out
  $3 ($1)"])
  AC_DEFINE_UNQUOTED([HAVE_$2], [$have], [1 for $3, else 0.])
  AM_CONDITIONAL([HAVE_$2], [test $found = yes])
])
AC_DEFUN([TIDALC_PACKAGE],
  [TIDALC_OPTIONAL([$1], [$2], [$3], [PKG_CHECK_MODULES([$2], [$4], [found=yes], [:])])])
# The same for a library that is loaded on first use; the fifth argument is one of its functions.
# Defines NAME_LIBRARY as the file name that the linker writes into a program that calls it.
AC_DEFUN([TIDALC_LOADED], [TIDALC_OPTIONAL([$1], [$2], [$3], [PKG_CHECK_MODULES([$2], [$4], [
  usual_libs=$LIBS LIBS="$$2_LIBS $LIBS" file=
  AC_LINK_IFELSE([AC_LANG_CALL([], [$5])],
    [file=$(tr -c '[[:graph:]]' '\n' <conftest$EXEEXT | grep -E 'lib'm4_bpatsubst([$1], [^lib])'[[.0-9]]*\.(so|dylib)' | sed 1q)])
  LIBS=$usual_libs
  AS_IF([test -n "$file"], [found=yes
    AC_DEFINE_UNQUOTED([$2_LIBRARY], ["$file"], [The shared library for $3.])])], [:])])])

TIDALC_LOADED([libedit], [LIBEDIT], [line editing at the prompt], [libedit], [el_init])
TIDALC_LOADED([portaudio], [PORTAUDIO], [live sound], [portaudio-2.0 >= 19], [Pa_Initialize])
TIDALC_LOADED([sndfile], [SNDFILE], [samples and audio files], [sndfile >= 1.0.28], [sf_open])
TIDALC_LOADED([fluidsynth], [FLUIDSYNTH], [SoundFonts], [fluidsynth >= 2.0], [new_fluid_synth])
TIDALC_PACKAGE([kissfft], [KISSFFT], [spectral effects], [kissfft-float])
TIDALC_LOADED([rtmidi], [RTMIDI], [MIDI ports], [rtmidi >= 5.0], [rtmidi_in_create])
TIDALC_LOADED([smf], [SMF], [MIDI files], [smf >= 1.3 glib-2.0], [smf_new])
TIDALC_LOADED([serialport], [SERIALPORT], [serial ports], [libserialport], [sp_open])
TIDALC_LOADED([cairo], [CAIRO], [picture files], [cairo >= 1.16], [cairo_create])
TIDALC_PACKAGE([ncurses], [NCURSES], [the live view], [ncursesw])
TIDALC_PACKAGE([jansson], [JANSSON], [the language server], [jansson])
TIDALC_OPTIONAL([link], [LINK], [Ableton Link], [
  AC_LANG_PUSH([C++])
  AC_PREPROC_IFELSE([AC_LANG_SOURCE([[
#if !__has_include(<ableton/Link.hpp>)
#error
#endif
]])], [found=yes LINK_CFLAGS=-DLINK_PLATFORM_$LINK_PLATFORM=1
    # Clang leaves some of Link's atomics to the library.
    AC_CHECK_LIB([atomic], [main], [LINK_LIBS=-latomic])])
  AC_LANG_POP([C++])
])
AC_SUBST([LINK_LIBS])
# Others' headers are not held to our warnings.
OPTIONAL_CFLAGS=$(echo " $OPTIONAL_CFLAGS" | sed 's/ -I/ -isystem /g; s/ -D_XOPEN_SOURCE=[[0-9]]*//g')
AC_SUBST([OPTIONAL_CFLAGS])
AC_SUBST([OPTIONAL_LIBS])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make warnings errors])])
# -Wpsabi is about passing large vectors to code that was built for another processor.
WARNINGS="-Wall -Wextra -Wno-missing-field-initializers -Wno-psabi"
AS_IF([test "$enable_werror" = yes], [WARNINGS="$WARNINGS -Werror"])
AC_SUBST([WARNINGS])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AS_IF([test -n "$left_out"], [AC_MSG_NOTICE([this build leaves out:$left_out])])
