"""Which Java files make up the program that loads a script, going by Gradle's and Maven's layouts."""
