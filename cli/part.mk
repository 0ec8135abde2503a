# The command line, the prompt, and standing in for GHCi.
libtidalc_a_SOURCES += \
  cli/arguments.c cli/arguments.h cli/command.h cli/offline.c cli/offline.h \
  cli/check.c cli/devices.c cli/doc.c cli/eval.c cli/play.c \
  cli/input.c cli/input.h cli/player.c cli/player.h cli/watch.c cli/watch.h \
  cli/terminal.c cli/line_editor.c cli/terminal.h cli/ghci.c cli/ghci.h \
  cli/prompt_commands.c cli/prompt_commands.h

# Some editors can only start `ghci` and `ghc-pkg` from a folder. That folder is never on PATH, so
# a real GHC is not hidden. Before installing, it is build/editor.
dist_pkgdata_DATA = cli/BootTidal.hs
noinst_DATA = editor/BootTidal.hs
CLEANFILES += editor/BootTidal.hs editor/ghci editor/ghc-pkg

editor/BootTidal.hs: cli/BootTidal.hs
	$(AM_V_GEN)$(MKDIR_P) editor && rm -f $@ editor/ghci editor/ghc-pkg && \
	  $(LN_S) ../tidalc editor/ghci && $(LN_S) ../tidalc editor/ghc-pkg && cp $< $@

install-exec-local:
	$(MKDIR_P) "$(DESTDIR)$(pkglibexecdir)"
	ln -sfr "$(DESTDIR)$(bindir)/tidalc" "$(DESTDIR)$(pkglibexecdir)/ghci"
	ln -sfr "$(DESTDIR)$(bindir)/tidalc" "$(DESTDIR)$(pkglibexecdir)/ghc-pkg"

uninstall-local:
	rm -f "$(DESTDIR)$(pkglibexecdir)/ghci" "$(DESTDIR)$(pkglibexecdir)/ghc-pkg"
