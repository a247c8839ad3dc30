"""The answers behind each lesson's self-checks. Try the exercises before you read on."""
