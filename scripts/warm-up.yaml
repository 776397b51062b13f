boards: { a: { chip: CC1101 } }
steps: [{ board: a, expect: { lcd: RF04 Studio } }]
