# The man pages, made from Markdown: their own, the manual's, and the library's documentation.
man_MANS = man/tidalc.1 man/tidalc.5 man/tidalc-patterns.7
CLEANFILES += $(man_MANS) man/reference.txt man/reference.md

man/reference.md: man/reference.awk tidalc$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) man && ./tidalc doc --all >man/reference.txt && \
	  $(AWK) -f $< man/reference.txt >$@.part && mv $@.part $@

# The second form is for the date command of macOS.
MAN_SECONDS = $${SOURCE_DATE_EPOCH:-$$(date +%s)}
MAN_DATE = $$(date -u -d @$(MAN_SECONDS) +%F 2>/dev/null || date -u -r $(MAN_SECONDS) +%F)

man/tidalc.1: man/tidalc.1.md
man/tidalc.5: man/tidalc.5.md docs/language.md docs/notation.md
man/tidalc-patterns.7: man/tidalc-patterns.7.md man/reference.md
$(man_MANS): man/roff.awk man/markdown.awk man/see_also.md Makefile
	$(AM_V_GEN)$(MKDIR_P) man && \
	  $(AWK) -v page=$(@F) -v version=$(VERSION) \
	    -v date=$(MAN_DATE) \
	    -v docdir='$(docdir)' -v pkglibexecdir='$(pkglibexecdir)' \
	    $(addprefix -f ,$(filter %.awk,$^)) \
	    $(filter-out %see_also.md,$(filter %.md,$^)) $(filter %see_also.md,$^) >$@.part && \
	  mv $@.part $@
