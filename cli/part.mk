# The commands, the prompt, and standing in for GHCi.
libtidalc_a_SOURCES += \
  cli/arguments.c cli/arguments.h \
  cli/attach/audio.c \
  cli/attach/destination.c cli/attach/destination.h \
  cli/attach/link.c \
  cli/attach/listen.c \
  cli/attach/midi.c \
  cli/attach/osc.c \
  cli/attach/serial.c \
  cli/check.c \
  cli/command.h \
  cli/devices.c \
  cli/doc.c \
  cli/draw.c cli/draw.h \
  cli/eval.c \
  cli/help.c cli/help.h \
  cli/listen/file.c \
  cli/listen/listen.c cli/listen/listen.h \
  cli/listen/live.c \
  cli/listen/report.c cli/listen/report.h \
  cli/lsp/answers.c cli/lsp/answers.h \
  cli/lsp/framing.c cli/lsp/framing.h \
  cli/lsp/lsp.c \
  cli/lsp/positions.c cli/lsp/positions.h \
  cli/lsp/server.c cli/lsp/server.h \
  cli/offline.c cli/offline.h \
  cli/options_file.c cli/options_file.h \
  cli/play.c \
  cli/player.c cli/player.h \
  cli/prompt/completion.c cli/prompt/completion.h \
  cli/prompt/ghci.c cli/prompt/ghci.h \
  cli/prompt/history.c cli/prompt/history.h \
  cli/prompt/input.c cli/prompt/input.h \
  cli/prompt/line_editor.c \
  cli/prompt/terminal.c cli/prompt/terminal.h \
  cli/query.c \
  cli/registry.c \
  cli/render.c \
  cli/sample_directories.c cli/sample_directories.h \
  cli/sounds.c cli/sounds.h \
  cli/view/event_window.c cli/view/event_window.h \
  cli/view/frame.c cli/view/frame.h \
  cli/view/listing.c cli/view/listing.h \
  cli/view/messages.c cli/view/messages.h \
  cli/view/screen.c cli/view/screen.h \
  cli/view/view.c \
  cli/watch.c cli/watch.h \
  cli/weave.c

# Some editors can only start `ghci` and `ghc-pkg` from a folder. That folder is never on PATH, so
# a real GHC is not hidden. Before installing, it is build/editor.
dist_pkgdata_DATA = cli/BootTidal.hs
noinst_DATA = editor/BootTidal.hs
CLEANFILES += editor/BootTidal.hs editor/ghci editor/ghc-pkg

editor/BootTidal.hs: cli/BootTidal.hs
	$(AM_V_GEN)$(MKDIR_P) editor && rm -f $@ editor/ghci editor/ghc-pkg && \
	  $(LN_S) ../tidalc editor/ghci && $(LN_S) ../tidalc editor/ghc-pkg && cp $< $@

# The links are relative where ln can make them so, which lets the prefix be moved.
install-exec-local:
	$(MKDIR_P) "$(DESTDIR)$(pkglibexecdir)"
	for name in ghci ghc-pkg; do link="$(DESTDIR)$(pkglibexecdir)/$$name"; \
	  ln -sfr "$(DESTDIR)$(bindir)/tidalc" "$$link" 2>/dev/null || \
	  ln -sf "$(bindir)/tidalc" "$$link" || exit; done

uninstall-local:
	rm -f "$(DESTDIR)$(pkglibexecdir)/ghci" "$(DESTDIR)$(pkglibexecdir)/ghc-pkg"
