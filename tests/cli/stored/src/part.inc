print(unknown);
