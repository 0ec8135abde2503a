# Completion for shells and file types for editors, each installed where its program looks.
bashcompletiondir = $(datadir)/bash-completion/completions
zshcompletiondir = $(datadir)/zsh/site-functions
vimdetectdir = $(datadir)/vim/vimfiles/ftdetect
neovimdetectdir = $(datadir)/nvim/site/ftdetect
emacslispdir = $(datadir)/emacs/site-lisp

dist_bashcompletion_DATA = cli/support/tidalc
dist_zshcompletion_DATA = cli/support/_tidalc
dist_vimdetect_DATA = cli/support/tidalc.vim
neovimdetect_DATA = cli/support/tidalc.vim
dist_emacslisp_DATA = cli/support/tidalc.el
