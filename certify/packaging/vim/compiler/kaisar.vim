" After `:compiler kaisar`, `:make` checks the current file and lists its failures.
if exists('current_compiler')
  finish
endif
let current_compiler = 'kaisar'

if exists(':CompilerSet') != 2
  command -nargs=* CompilerSet setlocal <args>
endif

let s:options = &cpoptions
set cpoptions&vim

CompilerSet makeprg=kaisar\ check\ %:S

" Other lines, such as the goal and its facts, stay in the list as text. The quoted source line
" and its caret do not.
CompilerSet errorformat=
      \%-G%\\s%#%\\d%#\ \|%.%#,
      \%f:%l:%v:\ %trror:\ %m,
      \%f:%l:%v:\ %tarning:\ %m,
      \%f:\ %trror:\ %m

let &cpoptions = s:options
unlet s:options
