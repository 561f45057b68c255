"""`#syntax` rules and loanwords: defining, matching and expanding them."""
