; Nan's Secret: find the four things in Nan's prize cake, in order, within eight bakes.
;
; IOKit places text from the middle of the screen, with y pointing up. The drawing signals count from the top left.

; RAM
CONST PEN_Y #3                  ; IOKit's own cell for y
CONST SECRET #10                ; four ingredients, each from 0 to 5
CONST GUESS #20                 ; four more
CONST SPARE #30                 ; for each ingredient, how many of the secret's are not yet matched
CONST TEXT #100
CONST TYPED #200

CONST BEST #0                   ; a cell of the saved data
CONST BAKES #8
CONST LETTER_A #33
CONST LETTER_H #40
CONST LETTER_P #48
CONST SPACE #70
CONST CREAM #0xfff4dc
CONST GOLD #0xffc857
CONST COCOA #0x3a2430

; Nan's faces, in the order of her sheet
CONST CALM #0
CONST SOUR #1
CONST WORRIED #2
CONST BEAMING #3

; u1 to u3 are scratch. The others keep their jobs:
;   u4  ingredients in the right place     u6  bakes so far
;   u5  ingredients in a wrong place       u7  where @bubble goes next
;   u8  the y of Nan's second line
CONST TO_GREETING #0
CONST TO_PUZZLED #1
CONST TO_VERDICT #2

  SET u8 #-129

@new_game
  SET u6 #0
  SET u1 #SECRET
@choose
  RAND u2 #0 #5
  STORE u1 u2
  INC u1
  JLT u1 #14 @choose

  SIG sprite #KITCHEN #0 #0 #NO_FLIP
  IO COLOR #GOLD
  IO CONFIG #-220 #159 #150 #15
  IO TEXT #TEXT "Nan's Secret"
  IO COLOR #CREAM
  IO CONFIG #42 #122 #100 #10
  SET u1 #122
  STORE #PEN_Y u1
  IO TEXT #TEXT "Almonds"
  SUB u1 #28
  STORE #PEN_Y u1
  IO TEXT #TEXT "Butter"
  SUB u1 #28
  STORE #PEN_Y u1
  IO TEXT #TEXT "Cherries"
  SUB u1 #28
  STORE #PEN_Y u1
  IO TEXT #TEXT "Dates"
  SUB u1 #28
  STORE #PEN_Y u1
  IO TEXT #TEXT "Eggs"
  SUB u1 #28
  STORE #PEN_Y u1
  IO TEXT #TEXT "Fish"
  SIG saved #BEST
  LOAD u1 #RESULT
  JEQ u1 #0 @greet
  SIG sprite #ROSETTE #392 #44 #NO_FLIP
  SIG text_style #3 #ALIGN_CENTER
  SIG number u1 #424 #62 #COCOA
@greet
  SET u3 #CALM
  SET u7 #TO_GREETING
  JMP @bubble

; ---- Reading a guess

@ask
  SIG fill_rect #0 #330 #480 #30 #COCOA
  IO COLOR #GOLD
  IO CONFIG #-220 #-164 #100 #10
  IO TEXT #TEXT "Four letters, then Enter:"
  IO COLOR #CREAM
  IO CONFIG #40 #-164 #100 #10
  IO INPUT #TYPED
  SET u1 #TYPED
  SET u2 #GUESS
@next_letter
  LOAD u3 u1
  INC u1
  JEQ u3 #0 @end_of_line
  JEQ u3 #SPACE @next_letter
  SUB u3 #LETTER_A
  JLT u3 #0 @not_understood
  JGT u3 #5 @not_understood
  JEQ u2 #24 @not_understood    ; a fifth ingredient
  STORE u2 u3
  INC u2
  JMP @next_letter
@end_of_line
  JEQ u2 #24 @taste
@not_understood
  SIG sfx #TUT
  SET u3 #CALM
  SET u7 #TO_PUZZLED
  JMP @bubble

; ---- Scoring it

@taste
  INC u6
  SET u4 #0
  SET u5 #0
  SIG fill #SPARE #6 #0
  SET u1 #SECRET                ; first count the secret's ingredients, and those that are in place
@count
  LOAD u2 u1
  MOV u3 u1
  ADD u3 #10                    ; the same place in the guess
  LOAD u3 u3
  JLT u2 u3 @counted
  JGT u2 u3 @counted
  INC u4
@counted
  ADD u2 #SPARE
  LOAD u3 u2
  INC u3
  STORE u2 u3
  INC u1
  JLT u1 #14 @count

  SET u1 #GUESS                 ; then let each one of the guess use up one of those
@match
  LOAD u2 u1
  ADD u2 #SPARE
  LOAD u3 u2
  JEQ u3 #0 @matched
  DEC u3
  STORE u2 u3
  INC u5
@matched
  INC u1
  JLT u1 #24 @match
  SUB u5 u4

; ---- Showing it

  MOV u7 u6                     ; for now, the top of this bake's row
  MUL u7 #28
  ADD u7 #18
  SET u1 #GUESS
  SET u2 #40
@draw_ingredient
  LOAD u3 u1
  ADD u3 #ICONS
  SIG big_sprite u3 u2 u7 #NO_FLIP #2
  ADD u2 #28
  INC u1
  JLT u1 #24 @draw_ingredient

  MOV u1 u4                     ; a star for each in place, then a ring for each out of place
  ADD u1 u5
  SET u2 #160
  ADD u7 #6
@draw_mark
  JEQ u1 #0 @choose_face
  SET u3 #ICONS
  ADD u3 #6
  JGT u1 u5 @marked
  INC u3
@marked
  SIG sprite u3 u2 u7 #NO_FLIP
  ADD u2 #17
  DEC u1
  JMP @draw_mark

@choose_face
  SET u7 #TO_VERDICT
  SET u3 #BEAMING
  JEQ u4 #4 @bubble
  SET u3 #WORRIED
  JEQ u4 #3 @bubble
  SET u3 #CALM
  JGT u4 #0 @bubble
  SET u3 #SOUR

; Draws face u3 and an empty speech bubble. ASMX has no `call`, so u7 says where to go on.
@bubble
  ADD u3 #NAN
  SIG big_sprite u3 #372 #172 #NO_FLIP #3
  SIG fill_rect #14 #280 #452 #40 #CREAM
  IO COLOR #COCOA
  IO CONFIG #-216 #-110 #100 #10
  JEQ u7 #TO_PUZZLED @puzzled
  JEQ u7 #TO_VERDICT @verdict

; ---- What Nan says

  IO TEXT #TEXT "Four things go in my cake, some maybe twice."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Guess them in order, dear. Try ABCD."
  JMP @ask

@puzzled
  LOAD u1 #TYPED
  JEQ u1 #LETTER_H @help
  JEQ u1 #LETTER_P @please
  RAND u1 #1 #3
  JEQ u1 #2 @puzzled_2
  JEQ u1 #3 @puzzled_3
  IO TEXT #TEXT "Speak up, dear. Four letters, A to F."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Like FACE. Or DEAF, which I am not."
  JMP @ask
@puzzled_2
  IO TEXT #TEXT "That is not in my pantry, or in any cake."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Four letters, A to F."
  JMP @ask
@puzzled_3
  IO TEXT #TEXT "I have buried two ovens waiting for you."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Four letters, A to F, such as BEAD."
  JMP @ask
@help
  IO TEXT #TEXT "A star: right thing, right place. A ring:"
  STORE #PEN_Y u8
  IO TEXT #TEXT "right thing, wrong place. I won't say which."
  JMP @ask
@please
  IO TEXT #TEXT "Lovely manners. The vicar said please too,"
  STORE #PEN_Y u8
  IO TEXT #TEXT "and he went home with shop-bought."
  JMP @ask

@verdict
  JEQ u4 #4 @won
  JEQ u6 #BAKES @lost
  SIG sfx #MUNCH
  JEQ u6 #7 @last_chance
  JEQ u4 #3 @nearly
  MOV u2 u4
  ADD u2 u5
  JEQ u2 #4 @jumbled
  JEQ u2 #3 @warm
  JEQ u2 #2 @middling
  JEQ u2 #1 @poor
  RAND u1 #1 #2
  JEQ u1 #2 @dreadful_2
  IO TEXT #TEXT "Not one. That takes a kind of talent."
  STORE #PEN_Y u8
  IO TEXT #TEXT "The dog has asked to be let out."
  JMP @ask
@dreadful_2
  IO TEXT #TEXT "Nothing right at all. Still, the shed"
  STORE #PEN_Y u8
  IO TEXT #TEXT "did need a doorstop."
  JMP @ask
@poor
  RAND u1 #1 #3
  JEQ u1 #2 @poor_2
  JEQ u1 #3 @poor_3
  IO TEXT #TEXT "One thing belongs. It looks lonely."
  STORE #PEN_Y u8
  IO TEXT #TEXT "I would send it a card."
  JMP @ask
@poor_2
  IO TEXT #TEXT "I had something like this in hospital."
  STORE #PEN_Y u8
  IO TEXT #TEXT "One ingredient belongs."
  JMP @ask
@poor_3
  IO TEXT #TEXT "One belongs. Your cousin got two, and"
  STORE #PEN_Y u8
  IO TEXT #TEXT "your cousin is four years old."
  JMP @ask
@middling
  RAND u1 #1 #4
  JEQ u1 #2 @middling_2
  JEQ u1 #3 @middling_3
  JEQ u1 #4 @middling_4
  IO TEXT #TEXT "Half of it is cake, dear."
  STORE #PEN_Y u8
  IO TEXT #TEXT "The other half is a matter for the police."
  JMP @ask
@middling_2
  IO TEXT #TEXT "Two belong. I shall tell the neighbours"
  STORE #PEN_Y u8
  IO TEXT #TEXT "that you tried."
  JMP @ask
@middling_3
  IO TEXT #TEXT "Two belong. It has a lovely... weight."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Do put it down before you hurt yourself."
  JMP @ask
@middling_4
  IO TEXT #TEXT "Two of those are mine. I am smiling"
  STORE #PEN_Y u8
  IO TEXT #TEXT "because my teeth are stuck."
  JMP @ask
@warm
  RAND u1 #1 #3
  JEQ u1 #2 @warm_2
  JEQ u1 #3 @warm_3
  IO TEXT #TEXT "Three belong. It is very nearly food."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Have you been in my handbag?"
  JMP @ask
@warm_2
  IO TEXT #TEXT "Three of them, yes. Your grandad got this"
  STORE #PEN_Y u8
  IO TEXT #TEXT "far, and I had to marry him."
  JMP @ask
@warm_3
  IO TEXT #TEXT "Three belong. I would serve it to guests."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Not ones I liked."
  JMP @ask
@jumbled
  RAND u1 #1 #2
  JEQ u1 #2 @jumbled_2
  IO TEXT #TEXT "All four, in the wrong order. You dress"
  STORE #PEN_Y u8
  IO TEXT #TEXT "the same way."
  JMP @ask
@jumbled_2
  IO TEXT #TEXT "Everything is there, and so it is in a"
  STORE #PEN_Y u8
  IO TEXT #TEXT "jumble sale. Mind the order, dear."
  JMP @ask
@nearly
  RAND u1 #1 #2
  JEQ u1 #2 @nearly_2
  IO TEXT #TEXT "Three in place? No, no, quite wrong."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Is it warm in here? Open a window."
  JMP @ask
@nearly_2
  IO TEXT #TEXT "Only one is off. Wouldn't you rather"
  STORE #PEN_Y u8
  IO TEXT #TEXT "go and play outside?"
  JMP @ask
@last_chance
  IO TEXT #TEXT "There is flour for one more bake, dear."
  STORE #PEN_Y u8
  IO TEXT #TEXT "No pressure. I am only ninety-four."
  JMP @ask

@won
  SIG sfx #FANFARE
  SIG saved #BEST
  LOAD u1 #RESULT
  JEQ u1 #0 @record
  JLT u6 u1 @record
  IO TEXT #TEXT "That's the one! Sixty years I kept it quiet."
  STORE #PEN_Y u8
  IO TEXT #TEXT "I got it off the back of a packet."
  JMP @again
@record
  SIG save #BEST u6
  IO TEXT #TEXT "That's my cake, and your quickest yet!"
  STORE #PEN_Y u8
  IO TEXT #TEXT "You are back in the will."
  JMP @again

@lost
  SIG sfx #FLOP
  IO TEXT #TEXT "Out of flour! It goes with me to the grave."
  STORE #PEN_Y u8
  IO TEXT #TEXT "Oh, don't sulk. It was"
  SET u1 #SECRET                ; spell the secret out, and call IOKit without a macro
  SET u2 #TEXT
@spell
  LOAD u3 u1
  ADD u3 #LETTER_A
  STORE u2 u3
  INC u1
  INC u2
  JLT u1 #14 @spell
  SET u3 #0
  STORE u2 u3
  IO CONFIG #14 u8 #100 #10
  HARDCALL #100

@again
  SIG fill_rect #0 #330 #480 #30 #COCOA
  IO COLOR #GOLD
  IO CONFIG #-220 #-164 #100 #10
  IO TEXT #TEXT "Press Enter for another cake."
  IO CONFIG #80 #-164 #100 #10
  IO INPUT #TYPED
  JMP @new_game
