"""What every drawing is made of. A point is a complex number, in millimetres of paper, with y running down."""
