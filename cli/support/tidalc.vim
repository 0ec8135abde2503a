" Makes Vim and Neovim treat .tidalc files as Tidal. With no Tidal plugin, they look like Haskell.
autocmd BufNewFile,BufRead *.tidalc setfiletype tidal
autocmd BufNewFile,BufRead *.tidalc if empty(globpath(&runtimepath, 'syntax/tidal.vim')) | setlocal syntax=haskell | endif
