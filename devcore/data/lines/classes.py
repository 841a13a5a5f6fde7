"""What a line may hold, and the strip in which the line network sees it."""

STRIP_HEIGHT = 32
LINE_ALPHABETS = ("devanagari", "arabic-indic", "persian", "latin")
SIGNS = (".", ",", "/", "-", ":", "+", "=", "×", "÷", "(", ")", "%")

# Classes 0 to 9 are the digits, and SIGNS follow.
FIRST_SIGN = 10
WORD = FIRST_SIGN + len(SIGNS)  # or any other writing that is neither digit nor known sign
STRUCK_OUT = WORD + 1
PAPER = STRUCK_OUT + 1  # or ruling, a comb, a circle, a bit of the next line
CLASSES = PAPER + 1
