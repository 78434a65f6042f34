" Kaisar proofs, and KeYmaera X archives unless another plugin has claimed them.
autocmd BufNewFile,BufRead *.kaisar,*.kyx,*.kya setfiletype kaisar
