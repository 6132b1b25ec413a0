colour=red
