" Colours for Kaisar proofs and KeYmaera X archives.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax sync fromstart

syntax keyword kaisarBlock ArchiveEntry Lemma Theorem Exercise SharedDefinitions Definitions
syntax keyword kaisarBlock Functions ProgramVariables Variables Problem End
syntax keyword kaisarRemark Description Title Link Author See Illustration Citation
syntax keyword kaisarImport Import import
syntax keyword kaisarSort Real Bool HP implicit
syntax keyword kaisarTruth true false
syntax keyword kaisarConditional if else
syntax match kaisarFunction /\<\%(abs\|min\|max\|old\)\ze(/
syntax match kaisarNumber /\<\d\+\%(\.\d\+\)\=/
syntax match kaisarOperator /\\forall\>\|\\exists\>\|<->\|->\|::=\|:=\|++\|!=\@!\|[&|?]/
syntax match kaisarAnnotation /@\a\+/
syntax region kaisarString start=/"/ skip=/\\./ end=/"/
syntax region kaisarComment start=+/\*+ end=+\*/+ contains=kaisarTodo,@Spell
syntax keyword kaisarTodo TODO FIXME contained

" The words of the proof language are ordinary names outside a proof.
syntax keyword kaisarStep contained assume let have note show case cases focus state assign solve
syntax keyword kaisarStep contained inv Ghost finally con after
syntax keyword kaisarClause contained using with for then or Pre Ind Post
syntax match kaisarClause /\<by\ze\s\+\%(R\|id\|auto\)\>/ contained nextgroup=kaisarMethod skipwhite
syntax keyword kaisarMethod contained R id auto
syntax match kaisarLabel /\<\a\w*\ze\s*:=\@!/ contained
syntax match kaisarPattern /\<\%(\a\w*\)\=_\>/ contained
syntax match kaisarPattern /\<\%(mentions\|omits\|union\|inter\|not\)\ze(/ contained

syntax cluster kaisarText contains=kaisarString,kaisarComment
syntax cluster kaisarExpression contains=kaisarTruth,kaisarConditional,kaisarFunction,kaisarNumber
syntax cluster kaisarExpression add=kaisarOperator,kaisarAnnotation
syntax cluster kaisarSteps contains=kaisarStep,kaisarClause,kaisarLabel,kaisarPattern
syntax region kaisarProof matchgroup=kaisarBlock start=/\<Proof\>/ end=/\<End\ze\./ fold
      \ contains=@kaisarText,@kaisarExpression,@kaisarSteps

" Tactics are skipped, so they look like comments.
syntax region kaisarTactic matchgroup=kaisarBlock start=/\<Tactic\>/ end=/\<End\ze\./ fold
      \ contains=@kaisarText

highlight default link kaisarBlock Structure
highlight default link kaisarRemark PreProc
highlight default link kaisarImport Include
highlight default link kaisarSort Type
highlight default link kaisarTruth Boolean
highlight default link kaisarConditional Conditional
highlight default link kaisarFunction Function
highlight default link kaisarNumber Number
highlight default link kaisarOperator Operator
highlight default link kaisarAnnotation PreProc
highlight default link kaisarString String
highlight default link kaisarComment Comment
highlight default link kaisarTodo Todo
highlight default link kaisarStep Statement
highlight default link kaisarClause Keyword
highlight default link kaisarMethod Constant
highlight default link kaisarLabel Identifier
highlight default link kaisarPattern Special
highlight default link kaisarTactic Comment

let b:current_syntax = 'kaisar'
