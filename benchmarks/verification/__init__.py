"""Problems with known answers, run through the mesher, the engine and the stepper that every result uses."""
