" Kaisar proofs. KeYmaera X archives count too, unless another plugin has claimed them.
autocmd BufNewFile,BufRead *.kaisar setfiletype kaisar
autocmd BufNewFile,BufRead *.kyx,*.kya setfiletype kaisar
